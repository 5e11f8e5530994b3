import { boolean, type Rules } from '../../runtime/options.js';
import type { Table } from '../../table/table.js';

/** An eye tracker gives a position even where it saw no eye. Such samples are left out unless these ask for them. */
export interface SampleChoice {
  /** Count the samples that have a `blink id`. Default: false. */
  keepBlinks?: boolean;
  /** Count the samples whose `worn` is 0. Default: false. */
  keepUnworn?: boolean;
}

export const sampleChoiceRules: Rules<SampleChoice> = { keepBlinks: boolean, keepUnworn: boolean };

/** 1 for each sample of gaze that counts, and 0 for one in a blink or while the tracker was not worn. */
export function samplesInUse(gaze: Table, { keepBlinks, keepUnworn }: SampleChoice = {}): Uint8Array {
  const blinks = !keepBlinks && gaze.has('blink id') ? gaze.numbers('blink id') : undefined;
  const worn = !keepUnworn && gaze.has('worn') ? gaze.numbers('worn') : undefined;
  return new Uint8Array(gaze.length).map((_, row) => Number(Number.isNaN(blinks?.[row] ?? NaN) && worn?.[row] !== 0));
}
