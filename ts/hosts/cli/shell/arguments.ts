import { parseArgs } from 'node:util';
import { PhysiolensError } from '../../../runtime/errors.js';
import { nearestName } from '../../../runtime/nearest-name.js';

export interface Flag {
  /** What the flag takes, as help shows it. A flag without one is a switch. */
  readonly value?: string;
  readonly help: string;
}

/** The command line itself is wrong: exit status 2. */
export class UsageError extends Error {}

/** A command's parsed words. Whatever is wrong with them is a `UsageError`. */
export class Arguments {
  readonly positionals: string[] = [];
  readonly #values = new Map<string, string>();

  constructor(words: string[], flags: Readonly<Record<string, Flag>>) {
    const options = Object.fromEntries(
      Object.entries(flags).map(([name, { value }]) => [name, { type: value ? 'string' : 'boolean' } as const]),
    );
    // Strict parsing would refuse values that begin with a minus sign.
    for (const token of parseArgs({ args: words, options, strict: false, tokens: true }).tokens) {
      if (token.kind === 'positional') this.positionals.push(token.value);
      if (token.kind !== 'option') continue;
      const name = token.rawName === '-h' ? 'help' : token.name;
      if (!Object.hasOwn(flags, name)) {
        throw new UsageError(
          `Unknown option ${token.rawName}. Did you mean --${nearestName(name, Object.keys(flags)) ?? ''}?`,
        );
      }
      const expected = flags[name].value;
      if (expected && (!token.value || token.value.startsWith('--'))) {
        throw new UsageError(`--${name} needs a value: ${expected}.`);
      }
      if (!expected && token.value !== undefined) throw new UsageError(`--${name} takes no value.`);
      if (expected && this.#values.has(name)) throw new UsageError(`--${name} is given twice.`);
      this.#values.set(name, token.value ?? '');
    }
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  text(name: string): string | undefined {
    return this.#values.get(name);
  }

  required(name: string): string {
    const value = this.text(name);
    if (value === undefined) throw new UsageError(`--${name} is required.`);
    return value;
  }

  /** A list with commas between the numbers. `inf` is infinity. */
  numbers(name: string): number[] | undefined {
    return this.text(name)
      ?.split(',')
      .map((part) => {
        const value = /^\s*inf(inity)?\s*$/i.test(part) ? Infinity : Number(part);
        if (part.trim() === '' || Number.isNaN(value)) throw new UsageError(`--${name}: "${part}" is not a number.`);
        return value;
      });
  }

  number(name: string): number | undefined {
    const values = this.numbers(name);
    if (values && values.length > 1) throw new UsageError(`--${name} takes one number, with a decimal point.`);
    return values?.[0];
  }

  /** One of `choices`; a hyphen may stand for a space, which saves quoting. */
  choice<const T extends string>(name: string, choices: readonly T[]): T | undefined {
    const value = this.text(name);
    if (value === undefined) return undefined;
    const plain = (text: string): string => text.toLowerCase().replaceAll(' ', '-');
    const chosen = choices.find((choice) => plain(choice) === plain(value));
    if (chosen === undefined) {
      throw new UsageError(`--${name} must be one of ${choices.map(plain).join(', ')}, not "${value}".`);
    }
    return chosen;
  }
}

/** Runs the library's own check on options that came from flags, so that a bad value counts as misuse. */
export function checkedAsUsage<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof PhysiolensError && error.code === 'INVALID_INPUT' ? new UsageError(error.message) : error;
  }
}
