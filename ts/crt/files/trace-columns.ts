// Chooses the columns of a trace file that hold its times and its intensities.
import { MISSING_INT64, type Column, type CsvData } from '../../io/csv/index.js';
import { nameKey } from '../../io/text.js';
import { invalidInput, type PhysiolensError } from '../../runtime/errors.js';
import { CHANNELS, type Channel } from '../trace/trace.js';
import { clockSeconds } from './clock-text.js';
import { colourIn, countsFrames, namesIntensity, timeUnitIn } from './column-names.js';
import type { TraceFileOptions } from './trace-options.js';

export interface NumberColumn {
  readonly name: string;
  /** NaN where a cell is empty. */
  readonly values: Float64Array;
  /** Whether it was written as a clock shows the time. Its values are then seconds. */
  readonly isClock: boolean;
}

const MOST_NAMES = 30;

function asNumbers(name: string, column: Column): NumberColumn | undefined {
  if (column instanceof Float64Array) return { name, values: column, isClock: false };
  if (column instanceof BigInt64Array) {
    const values = Float64Array.from(column, (value) => (value === MISSING_INT64 ? NaN : Number(value)));
    return { name, values, isClock: false };
  }
  const values = clockSeconds(column);
  return values && { name, values, isClock: true };
}

/** Whether a column goes up by one from each row to the next, but for some that were dropped. */
export function isCounter({ values, isClock }: NumberColumn): boolean {
  const ones = values.reduce((count, value, i) => count + Number(value - values[i - 1] === 1), 0);
  return !isClock && ones > 0.8 * values.length && values.every((value) => !(value % 1));
}

export class TraceColumns {
  readonly #table: CsvData;
  readonly #file: string;
  /** Those that hold any number. */
  readonly #numeric: readonly NumberColumn[];

  constructor(table: CsvData, file: string) {
    this.#table = table;
    this.#file = file;
    this.#numeric = [...table.columns]
      .flatMap(([name, column]) => asNumbers(name, column) ?? [])
      .filter(({ values }) => values.length === 0 || values.some(Number.isFinite));
  }

  /** The column of times or of frame numbers; `undefined` where `fps` is given and each row is a frame. */
  time({ timeColumn, timeUnit, fps }: TraceFileOptions): NumberColumn | undefined {
    if (timeColumn !== undefined) return this.#named(timeColumn, 'timeColumn (--time-column)');
    const first = this.#numeric.at(0);
    const rowNumbers = first && this.#numeric.length > 1 && isCounter(first) ? first : undefined;
    const frames = this.#numeric.find(({ name }) => countsFrames(name));
    const times = ['s', 'unstated', 'ms', 'us', 'ns', 'min']
      .flatMap((unit) => this.#numeric.filter(({ name }) => timeUnitIn(name) === unit))
      .at(0);
    const clock = this.#numeric.find(({ isClock }) => isClock);
    // ImageJ saves a plot as X and Y.
    const plotted = first && nameKey(first.name) === 'x' ? first : undefined;
    const wantsFrames = fps !== undefined || timeUnit === 'frames';
    const found = (wantsFrames ? frames : undefined) ?? times ?? clock ?? frames ?? rowNumbers ?? plotted;
    if (found ?? fps !== undefined) return found;
    throw this.#error(
      'no column of times',
      'Name it with timeColumn (--time-column), or give fps (--fps) if each row is a frame',
    );
  }

  /** Red, green and blue, or one column for all three. */
  intensities({ column }: TraceFileOptions, channel: Channel, time: NumberColumn | undefined): NumberColumn[] {
    if (column !== undefined) return [this.#named(column, 'column (--column)')];
    const rest = this.#numeric.filter(
      (each) => each !== time && !each.isClock && !timeUnitIn(each.name) && !countsFrames(each.name),
    );
    const colours = CHANNELS.map((colour) => rest.filter(({ name }) => colourIn(name) === colour));
    if (colours.every((found) => found.length === 1)) return colours.flat();
    const others = rest.filter((each, i) => rest.length === 1 || i > 0 || !isCounter(each));
    const likely = [
      colours[CHANNELS.indexOf(channel)],
      rest.filter(({ name }) => namesIntensity(name)),
      colours.flat().length === 0 ? others : [],
    ].find((found) => found.length > 0);
    if (likely?.length === 1) return likely;
    const what = likely
      ? `${likely.length} columns that could be the intensity`
      : `no column for the channel ${channel.toUpperCase()}`;
    throw this.#error(what, 'Choose one with column (--column)');
  }

  #named(wanted: string | number, option: string): NumberColumn {
    const names = [...this.#table.columns.keys()];
    const words = String(wanted);
    const name =
      names.find((each) => each === words) ??
      names.find((each) => [nameKey(words), `column${words}`].includes(nameKey(each))) ??
      (/^[1-9]\d*$/.test(words) ? names.at(Number(words) - 1) : undefined);
    const found = this.#numeric.find((each) => each.name === name);
    if (found) return found;
    throw this.#error(
      name ? `no numbers in its column "${name}"` : `no column "${words}"`,
      `Choose another with ${option}`,
    );
  }

  #error(what: string, remedy: string): PhysiolensError {
    const names = [...this.#table.columns.keys()];
    const list = names.slice(0, MOST_NAMES).join(', ') + (names.length > MOST_NAMES ? ' and more' : '');
    return invalidInput(`${this.#file} has ${what}. Its columns are: ${list}. ${remedy}.`);
  }
}
