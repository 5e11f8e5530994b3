import { describeValue, invalidInput, type Warning } from '../runtime/errors.js';
import { finiteNumber, oneOf, readOptions, type Rules } from '../runtime/options.js';
import { mergeWarnings } from '../runtime/warnings.js';
import { correctBaseline } from './baseline.js';
import { measuredColumns } from './channels.js';
import { EPOCH_TIME, EYE_ID, QUATERNION, RECORDING_ID, stackRows, takeRows } from './columns.js';
import { sampleEpochs, type EpochArray } from './epoch-array.js';
import { averageEpochs } from './epoch-average.js';
import { placeWindows, rowsOf, type PlacedWindow } from './epoch-parts.js';
import {
  eventWindows,
  timeWindows,
  type EpochWindow,
  type EventEpochOptions,
  type TimeEpochOptions,
} from './epoch-windows.js';
import { Events } from './events.js';
import { interpolationRules } from './interpolate.js';
import { statedId } from './parts.js';
import type { Labels } from './row-groups.js';
import { rate, Stream, type InterpolateOptions } from './stream.js';
import { names, Table } from './table.js';
import type { Times } from './time-units.js';
import { NS_PER_S, since, toNanoseconds } from './timestamps.js';

export { EPOCH_TIME };

/** One epoch: its window, and the rows within it. */
export interface Epoch<Source extends Stream | Events> extends EpochWindow {
  /** Its place among the epochs, from 0. */
  readonly index: number;
  /** The recording that it was cut from, where the source says. */
  readonly recordingId: string | undefined;
  /** The labels of the source's part that it was cut from. @internal */
  readonly labels: Labels;
  /** The source's rows within the window, with a column `epoch time [s]`. Events count by their start. */
  readonly data: Source;
}

export interface BaselineOptions {
  /** Where the baseline starts, in seconds from time zero. Default: the epoch's start. */
  fromS?: number;
  /** Where it ends, inclusive. Default: 0. */
  toS?: number;
  /** Subtract the baseline's mean, or the regression line through it. Default: `'mean'`. */
  method?: 'mean' | 'linear';
  /** Default: all but labels. */
  columns?: string | readonly string[];
}

export interface EpochArrayOptions extends InterpolateOptions {
  /** The channels. Default: all columns but labels. */
  columns?: string | readonly string[];
}

const baselineRules: Rules<BaselineOptions> = {
  fromS: finiteNumber,
  toS: finiteNumber,
  method: oneOf('mean', 'linear'),
  columns: names,
};

/** Enough samples beyond each end to interpolate up to it: a spline's memory of them fades by a factor of 3.7 with each. */
const MARGIN_ROWS = 24;

/** Whether an epoch's samples stop short of either end by more than 75 ms and three of their own mean intervals. */
function isCutShort({ timestamps }: Stream, window: EpochWindow, [start, end]: [number, number]): boolean {
  if (end - start < 2) return false;
  const [first, last] = [timestamps[start], timestamps[end - 1]];
  const slack = Math.max((3 * Number(last - first)) / (end - start - 1), 0.075 * NS_PER_S);
  return first - (window.timestamp - window.beforeNs) > slack || window.timestamp + window.afterNs - last > slack;
}

const listed = (indices: readonly number[]): string =>
  indices.slice(0, 10).join(', ') + (indices.length > 10 ? ', …' : '');

/** Stretches of a stream or of events around moments of interest. They may differ in length, overlap or be empty. */
export class Epochs<Source extends Stream | Events = Stream> implements Iterable<Epoch<Source>> {
  /** What the epochs were cut from. Baseline correction does not change it. */
  readonly source: Source;
  /** The source's warnings, and those about empty, overlapping and uncorrected epochs. */
  readonly warnings: readonly Warning[];
  readonly #epochs: readonly Epoch<Source>[];
  /** Each epoch's rows with a margin around them. */
  readonly #samples: readonly Source[];

  /** The part of the source that each epoch was cut from. */
  readonly #placed: readonly PlacedWindow[];

  private constructor(
    source: Source,
    placed: readonly PlacedWindow[],
    samples: readonly Source[],
    warnings: readonly Warning[],
  ) {
    this.#placed = placed;
    this.source = source;
    this.warnings = warnings;
    this.#samples = samples;
    this.#epochs = placed.map(({ window, part }, index) => {
      const rows = samples[index].slice(...rowsOf(samples[index], window));
      const data = rows.withColumns(
        { [EPOCH_TIME]: since(rows.timestamps, window.timestamp, NS_PER_S) },
        { copy: false },
      );
      const recordingId = statedId(part.table, RECORDING_ID);
      return { ...window, index, recordingId, labels: part.labels, data: data as Source };
    });
  }

  /** An epoch of `source` around the start of each event. */
  static fromEvents<Source extends Stream | Events>(
    source: Source,
    events: Events,
    options: EventEpochOptions,
  ): Epochs<Source> {
    const { windows, used } = eventWindows(events, options);
    return Epochs.#cut(source, windows, used);
  }

  /** An epoch of `source` around each time, such as `{ s: [10, 20] }` from an `origin`, or `{ ns: timestamps }`. */
  static fromTimes<Source extends Stream | Events>(
    source: Source,
    times: Times,
    options: TimeEpochOptions,
  ): Epochs<Source> {
    return Epochs.#cut(source, timeWindows(times, options));
  }

  static #cut<Source extends Stream | Events>(source: Source, wanted: EpochWindow[], events?: Events): Epochs<Source> {
    const given: unknown = source;
    if (!(given instanceof Stream || given instanceof Events)) {
      throw invalidInput(`Epochs are cut from a stream or events, not ${describeValue(source)}.`);
    }
    const { placed, warnings: doubts } = placeWindows(source, wanted, events);
    const windows = placed.map(({ window }) => window);
    const ranges = placed.map(({ window, part }) => rowsOf(part.table, window));
    const warnings = mergeWarnings(source.warnings, events?.warnings ?? [], doubts);
    const empty = ranges.flatMap(([start, end], index) => (start === end ? [index] : []));
    if (empty.length > 0) {
      const hint =
        empty.length === windows.length ? " Are the times on the source's clock, or do they need an origin?" : '';
      warnings.push({
        code: 'EMPTY_EPOCHS',
        message: `${empty.length} of ${windows.length} epochs hold no data: ${listed(empty)}.${hint}`,
      });
    }
    const partial = placed.flatMap(({ window, part: { table } }, index) =>
      table instanceof Stream && isCutShort(table, window, ranges[index]) ? [index] : [],
    );
    if (partial.length > 0) {
      const message = `${partial.length} of ${windows.length} epochs begin or end where the stream has no samples: ${listed(partial)}.`;
      warnings.push({ code: 'PARTIAL_EPOCHS', message });
    }
    const overlapIn = (part: unknown): boolean =>
      ranges
        .filter(([start, end], index) => start < end && placed[index].part === part)
        .sort(([a], [b]) => a - b)
        .some(([start], i, inOrder) => i > 0 && start < inOrder[i - 1][1]);
    if ([...new Set(placed.map(({ part }) => part))].some(overlapIn)) {
      warnings.push({ code: 'OVERLAPPING_EPOCHS', message: 'Some rows belong to more than one epoch.' });
    }
    const samples = ranges.map(
      ([start, end], index) =>
        placed[index].part.table.slice(Math.max(start - MARGIN_ROWS, 0), end + MARGIN_ROWS) as Source,
    );
    return new Epochs(source, placed, samples, warnings);
  }

  /** The number of epochs, empty ones included. */
  get length(): number {
    return this.#epochs.length;
  }

  /** Whether all epochs reach equally far back and equally far on. */
  get isEqualLength(): boolean {
    return this.#epochs.every(
      ({ beforeNs, afterNs }, _, [first]) => beforeNs === first.beforeNs && afterNs === first.afterNs,
    );
  }

  /** One epoch; a negative index counts from the end. */
  at(index: number): Epoch<Source> {
    const epoch = Number.isInteger(index) ? this.#epochs.at(index) : undefined;
    if (!epoch) throw invalidInput(`There is no epoch ${describeValue(index)} among ${this.length}.`);
    return epoch;
  }

  [Symbol.iterator](): Iterator<Epoch<Source>> {
    return this.#epochs.values();
  }

  /** The whole source with `epoch index`, `epoch time [s]` and `epoch description`. Of overlapping epochs, the last counts. */
  annotatedSource(): Source {
    const owners = new Int32Array(this.source.length).fill(-1);
    const times = new Float64Array(this.source.length).fill(NaN);
    for (const epoch of this.#epochs) {
      const { table, rows } = this.#placed[epoch.index].part;
      const own = epoch.data.numbers(EPOCH_TIME);
      rows.subarray(...rowsOf(table, epoch)).forEach((row, i) => {
        owners[row] = epoch.index;
        times[row] = own[i];
      });
    }
    const columns = {
      'epoch index': Float64Array.from(owners, (owner) => (owner < 0 ? NaN : owner)),
      [EPOCH_TIME]: times,
      'epoch description': takeRows(
        this.#epochs.map((epoch) => epoch.description),
        owners,
      ),
    };
    return this.source.withColumns(columns, { copy: false }) as Source;
  }

  /** The rows of every epoch one after another, with `epoch index` and `epoch description`: the long form for statistics. */
  toTable(): Table {
    const part = (data: Table, index: number, description: string): Table =>
      data.withColumns({
        'epoch index': new Float64Array(data.length).fill(index),
        'epoch description': new Array<string>(data.length).fill(description),
      });
    const parts = this.#epochs.map(({ data, index, description }) => part(data, index, description));
    const columns = stackRows(
      (parts.length > 0 ? parts : [this.annotatedSource().slice(0, 0)]).map((one) => one.toData().columns),
    );
    return new Table(columns, { metadata: this.source.metadata, warnings: this.warnings, copy: false });
  }

  /**
   * Makes each epoch relative to its own baseline, ignoring `NaN`. Angles are corrected on the circle, and a quaternion
   * becomes the rotation from the baseline's. Where a baseline has too few values, the epoch's are missing, with a warning.
   */
  baselineCorrection(options?: BaselineOptions): Epochs<Source> {
    const {
      fromS,
      toS: askedToS,
      method = 'mean',
      columns: asked,
    } = readOptions('baselineCorrection', options, baselineRules);
    const toS = askedToS ?? 0;
    if (fromS !== undefined && fromS > toS) throw invalidInput(`fromS (${fromS}) is after toS (${toS}).`);
    const columns = this.#channels('baselineCorrection', asked);
    const label = columns.find((name) => this.source.kindOf(name) === 'label');
    if (label !== undefined) throw invalidInput(`The column "${label}" holds labels, which have no baseline.`);
    const failed: number[] = [];
    const samples = this.#epochs.map(({ index, timestamp, beforeNs, afterNs }) => {
      const rows = this.#samples[index];
      const reach = (s: number | undefined, limit: bigint, sign: 1 | -1): bigint =>
        s === undefined || toNanoseconds(sign * s, NS_PER_S) > limit ? limit : toNanoseconds(sign * s, NS_PER_S);
      const window = {
        timestamp,
        beforeNs: reach(fromS, beforeNs, -1),
        afterNs: reach(toS, afterNs, 1),
        description: '',
      };
      const [from, to] = window.beforeNs + window.afterNs < 0n ? [0, 0] : rowsOf(rows, window);
      const corrected = correctBaseline(rows, columns, {
        times: since(rows.timestamps, timestamp, NS_PER_S),
        from,
        to,
        method,
      });
      const own = this.#epochs[index].data;
      if ([...corrected].some(([name, values]) => values.every(Number.isNaN) && !own.numbers(name).every(Number.isNaN)))
        failed.push(index);
      return rows.withColumns(corrected, { copy: false }) as Source;
    });
    const message = `${failed.length} of ${this.length} epochs have too few values in their baseline, and are now missing: ${listed(failed)}.`;
    const warnings = [...this.warnings, ...(failed.length > 0 ? [{ code: 'EMPTY_BASELINE', message }] : [])];
    const clipped = this.#epochs.flatMap(({ index, beforeNs, afterNs }) =>
      (fromS !== undefined && toNanoseconds(-fromS, NS_PER_S) > beforeNs) ||
      (askedToS !== undefined && toNanoseconds(askedToS, NS_PER_S) > afterNs)
        ? [index]
        : [],
    );
    if (clipped.length > 0) {
      const why = `do not reach from fromS (${fromS ?? 'their start'}) to toS (${toS}), so their baseline is shorter than was asked`;
      warnings.push({
        code: 'BASELINE_CLIPPED',
        message: `${clipped.length} of ${this.length} epochs ${why}: ${listed(clipped)}.`,
      });
    }
    return new Epochs(this.source, this.#placed, samples, warnings);
  }

  /**
   * Samples every epoch at the same times from its time zero, by interpolation, from the start up to but without the
   * end. Where an epoch is shorter than the longest, or has no data, its values are `NaN`.
   */
  toArray(options?: EpochArrayOptions): EpochArray {
    const checked = readOptions<EpochArrayOptions>('toArray', options, {
      ...interpolationRules,
      rateHz: rate,
      columns: names,
    });
    const columns = this.#channels('toArray', checked.columns);
    const source = this.source as Stream;
    const rateHz = checked.rateHz ?? source.nominalRateHz ?? source.medianRateHz;
    if (Number.isNaN(rateHz)) throw invalidInput('The stream has too few samples to have a rate. Pass rateHz.');
    // One part of a quaternion can be interpolated only together with the others.
    const needed = [
      ...columns,
      ...(source.has(EYE_ID) ? [EYE_ID] : []),
      ...QUATERNION.filter((name) => source.has(name) && columns.some((one) => one.startsWith('quaternion '))),
    ];
    const epochs = this.#epochs.map((window, i) => ({ window, samples: (this.#samples[i] as Stream).select(needed) }));
    return sampleEpochs(epochs, columns, { ...checked, rateHz }, this.warnings);
  }

  /**
   * One column across the epochs, ignoring `NaN`: a table of `epoch time [s]`, `mean`, `sd` (with n − 1), `sem` and `count`.
   * Of several recordings, each has rows of its own, with its `recording id`.
   */
  average(column: string, options?: InterpolateOptions): Table {
    const array = this.toArray({
      ...readOptions('average', options, { ...interpolationRules, rateHz: rate }),
      columns: [column],
    });
    const circular = this.source.kindOf(column) === 'angle';
    const parts = this.#placed.map(({ part }) => part);
    return new Table(averageEpochs(array, parts, circular), { warnings: array.warnings, copy: false });
  }

  #channels(owner: string, asked: string | readonly string[] | undefined): string[] {
    if (!(this.source instanceof Stream)) throw invalidInput(`${owner} needs epochs of a stream, not of events.`);
    const columns = [asked ?? measuredColumns(this.source).filter((name) => name !== EPOCH_TIME)].flat();
    for (const name of columns) this.source.numbers(name);
    return columns;
  }
}
