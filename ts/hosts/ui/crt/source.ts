import type { Channel } from '../../../crt/trace/trace.js';
import type { Activity } from '../parts/activity.js';
import { checkbox, choice } from '../parts/controls.js';
import type { Analysis } from './analysis.js';
import type { Entry } from './entry.js';
import type { FittableTrace, Outcome } from './fitting.js';
import { CHANNEL_NAMES } from './report.js';

/** Where a panel's traces come from. */
export interface TraceSource {
  readonly element: HTMLElement;
  /** Told which outcome is on show. */
  follow?(outcome: Outcome | undefined): void;
  press?(event: KeyboardEvent): void;
  close(): void;
}

/** What a source works with. */
export interface SourceContext {
  readonly analysis: Analysis;
  readonly activity: Activity;
  /** Takes new traces, with what their entry is to say of them. */
  readonly measured: (traces: readonly FittableTrace[], facts: Partial<Entry>) => Promise<void>;
}

export const channelChoice = (changed?: () => void): HTMLSelectElement & { value: Channel } =>
  choice(CHANNEL_NAMES, changed) as HTMLSelectElement & { value: Channel };

export const correctionBox = (changed?: () => void): ReturnType<typeof checkbox> =>
  checkbox('Correct for motion and light', true, changed);
