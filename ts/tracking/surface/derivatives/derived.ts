import { boolean, type Rules } from '../../../runtime/options.js';
import type { TaskOptions } from '../../../runtime/tasks/task.js';
import type { Table } from '../../../table/table.js';
import { Derivatives } from './derivatives.js';

/** What every function whose result can be kept accepts. */
export interface DerivedOptions {
  /** A folder in which to look for the result of the same inputs and options, and else to save it. Needs Node. */
  derivatives?: string | URL | Derivatives;
  /** Compute the result and save it even if it is there. Default: false. */
  overwrite?: boolean;
}

export const derivedRules: Rules<DerivedOptions> = {
  derivatives: (value) => (value instanceof Derivatives ? value : new Derivatives(value as string)),
  overwrite: boolean,
};

/** `options` have passed `derivedRules`. */
export function derived<Result extends Table>(
  name: string,
  inputs: unknown,
  { derivatives, overwrite, signal }: DerivedOptions & TaskOptions,
  compute: () => Promise<Result>,
): Promise<Result> {
  return derivatives instanceof Derivatives
    ? derivatives.remember(name, inputs, compute, { overwrite, signal })
    : compute();
}
