import { CameraModel } from '../numeric/camera-model.js';
import { describeValue, invalidInput, type Warning } from '../runtime/errors.js';
import {
  boolean,
  finiteNumber,
  finiteNumbers,
  isArrayLike,
  numberWhere,
  oneOf,
  positiveNumber,
  readOptions,
  rule,
  text,
  type Rules,
} from '../runtime/options.js';
import { eventIdsAt } from './annotate.js';
import { bridgedGapsMs, bridgedGapWarnings } from './bridged-gaps.js';
import { INTERPOLATED, TIMESTAMP, type Column, type ColumnsInput } from './columns.js';
import { eventsArgument, type Events } from './events.js';
import { ANGLES, GAZE, linearAngles, NEON_SCENE, NOT_NEON, UNCALIBRATED } from './gaze-angles.js';
import { interpolateColumns, interpolationRules, type InterpolationOptions } from './interpolate.js';
import { fillEvents, interpolateEventsRules, type InterpolateEventsOptions } from './interpolate-events.js';
import { PART_COLUMNS } from './row-groups.js';
import { Table, tableRules, type TableData, type TableOptions } from './table.js';
import { cropRows, restrictRows, type CropRange, type Timed } from './time-index.js';
import { samplesInOrder } from './time-order.js';
import {
  evenTimestamps,
  medianInterval,
  nearestRow,
  NS_PER_MS,
  NS_PER_S,
  risingTimestamps,
  since,
  stepAt,
  toNanoseconds,
} from './timestamps.js';
import { appliedEventWarnings } from './unused-events.js';
import { averageColumns } from './window-average.js';

/** `custom` is a stream with the columns of none of the others, or of several. */
export type StreamType = 'gaze' | 'eyeStates' | 'imu' | 'custom';

export interface StreamOptions extends TableOptions {
  /** The rate at which the device is meant to sample. */
  nominalRateHz?: number;
  /** The camera in whose picture the stream's pixels lie. */
  camera?: CameraModel;
}

export interface InterpolateOptions extends InterpolationOptions {
  /** The rate of the new, even timestamps. Default: the nominal rate, or else that of the median interval. */
  rateHz?: number;
}

export interface WindowAverageOptions {
  /** The window's whole width. Default: the median interval between the new timestamps. */
  windowMs?: number;
}

export interface AnnotateOptions {
  /** The column to write. Default: the events' `idName`, or `event id`. */
  column?: string;
  /** Replace a column of that name. Default: false, which makes it an error. */
  overwrite?: boolean;
}

export interface ConcatOptions extends InterpolationOptions {
  /** Put before the names of the other stream's columns, where they would clash. */
  prefix?: string;
}

export interface AngleOptions {
  /** Through the lens model, or by PyNeon's `linear` approximation. Default: `'calibrated'` where there is a camera. */
  method?: 'calibrated' | 'linear';
  /** Default: the stream's own. */
  camera?: CameraModel;
  /** Replace angles that are already there. Default: false, which makes that an error. */
  overwrite?: boolean;
}

export const rate = numberWhere('a rate above 0, up to 1e9', (hz) => hz >= 1e-6 && hz <= NS_PER_S);
const camera = rule('a CameraModel', (value) => value instanceof CameraModel);
const streamRules: Rules<StreamOptions> = { ...tableRules, nominalRateHz: rate, camera };

const TYPE_MARKS = {
  gaze: /^gaze [xy] /,
  eyeStates: /^(pupil diameter|eyeball center|optical axis|eyelid) /,
  imu: /^(gyro|acceleration|quaternion) /,
};

/**
 * Samples in order of the column `timestamp [ns]`. Timestamps may repeat, and need not be even. Where the clock jumped,
 * the stretches follow each other as they were recorded, and time rises within each. See `byClock` and `byRecording`.
 */
export class Stream extends Table {
  /** The rate at which the device is meant to sample, or to which the stream was interpolated. */
  readonly nominalRateHz: number | undefined;
  /** The camera in whose picture the stream's pixels lie. */
  readonly camera: CameraModel | undefined;

  /** Rows that are out of order are sorted, and a clock that jumps back gets a `clock index`. Both raise a warning. */
  constructor(columns: ColumnsInput, options?: StreamOptions) {
    const { nominalRateHz, camera, warnings = [], ...rest } = readOptions('Stream', options, streamRules);
    const ordered = samplesInOrder(columns);
    super(ordered.entries, { ...rest, warnings: [...warnings, ...ordered.warnings] });
    this.nominalRateHz = nominalRateHz;
    this.camera = camera;
  }

  /** What the stream holds, judged by its columns. */
  get type(): StreamType {
    const types = Object.entries(TYPE_MARKS).filter(([, mark]) => this.columns.some((name) => mark.test(name)));
    return types.length === 1 ? (types[0][0] as StreamType) : 'custom';
  }

  /** In nanoseconds; for a recording, since the Unix epoch. */
  get timestamps(): BigInt64Array {
    return this.column(TIMESTAMP);
  }

  /** `undefined` in an empty stream. */
  get firstTimestamp(): bigint | undefined {
    return this.timestamps.at(0);
  }

  /** `undefined` in an empty stream. */
  get lastTimestamp(): bigint | undefined {
    return this.timestamps.at(-1);
  }

  /** Seconds since the first sample, computed anew on each use. */
  get times(): Float64Array {
    return since(this.timestamps, this.firstTimestamp ?? 0n, NS_PER_S);
  }

  /** From the first sample to the last. */
  get durationS(): number {
    return Number((this.lastTimestamp ?? 0n) - (this.firstTimestamp ?? 0n)) / NS_PER_S;
  }

  /** Intervals per second over the whole stream, pauses included; `NaN` with fewer than two samples. */
  get effectiveRateHz(): number {
    return this.durationS > 0 ? (this.length - 1) / this.durationS : NaN;
  }

  /** The rate of the median interval, which pauses and dropped samples do not change. */
  get medianRateHz(): number {
    return NS_PER_S / medianInterval(this.timestamps);
  }

  /** Whether all intervals are equal to the nanosecond. */
  get isUniform(): boolean {
    const { timestamps } = this;
    return timestamps.every((at, row) => row < 2 || at - timestamps[row - 1] === timestamps[1] - timestamps[0]);
  }

  /** The timestamp of the sample that is closest to a time in seconds since the first sample. */
  timeToTimestamp(timeS: number): bigint;
  /** The same for several times. */
  timeToTimestamp(timesS: ArrayLike<number>): BigInt64Array;
  timeToTimestamp(timesS: number | ArrayLike<number>): bigint | BigInt64Array {
    const { timestamps } = this;
    if (this.length === 0) throw invalidInput('An empty stream has no timestamps.');
    const closest = (s: number): bigint =>
      timestamps[nearestRow(timestamps, timestamps[0] + toNanoseconds(s, NS_PER_S))];
    if (isArrayLike(timesS)) return BigInt64Array.from(finiteNumbers(timesS, 'times'), closest);
    return closest(finiteNumber(timesS, 'The time'));
  }

  /** The samples within a range of timestamps, times or rows. */
  crop(range: CropRange): this {
    return this.slice(...cropRows(this.timestamps, range));
  }

  /** The samples between the first and last timestamp of another stream or a video. */
  restrict(other: Timed): this {
    return this.slice(...restrictRows(this.timestamps, other));
  }

  /**
   * The stream at even timestamps from its first one on, or at the given ones. Rows outside the stream or in a gap stay,
   * with missing values and a warning. Angles are interpolated on the circle, and quaternions on the sphere.
   */
  interpolate(options?: InterpolateOptions): this;
  /** The stream at these rising timestamps, such as another stream's. */
  interpolate(timestamps: ArrayLike<bigint>, options?: InterpolationOptions): this;
  interpolate(first?: ArrayLike<bigint> | InterpolateOptions, second?: InterpolationOptions): this {
    if (isArrayLike(first)) {
      return this.#resampled(
        risingTimestamps(first, 'timestamps'),
        readOptions('interpolate', second, interpolationRules),
      );
    }
    const options = readOptions<InterpolateOptions>('interpolate', first ?? second, {
      ...interpolationRules,
      rateHz: rate,
    });
    const rateHz = options.rateHz ?? this.nominalRateHz ?? (this.medianRateHz || undefined);
    const timestamps = evenTimestamps(this.firstTimestamp ?? 1n, this.lastTimestamp ?? 0n, stepAt(rateHz ?? 1));
    return this.#resampled(timestamps, options, rateHz);
  }

  /**
   * Replaces the samples during events, such as blinks, from the samples around them. The new column `interpolated` is
   * 1 where a sample was filled, and 0 elsewhere.
   */
  interpolateEvents(events: Events, options?: InterpolateEventsOptions): this {
    const checked = readOptions('interpolateEvents', options, interpolateEventsRules);
    const { columns, warnings } = fillEvents(this, eventsArgument(events, 'interpolateEvents'), checked);
    return this.withColumns(columns, { warnings, copy: false });
  }

  /**
   * The mean of the samples within half a window of each new timestamp, ignoring `NaN`. A label is that of the nearest
   * sample in the window, and a window without samples gives missing values.
   */
  windowAverage(timestamps: ArrayLike<bigint>, options?: WindowAverageOptions): this {
    const { windowMs } = readOptions('windowAverage', options, { windowMs: positiveNumber });
    const to = risingTimestamps(timestamps, 'timestamps');
    const widthNs = windowMs === undefined ? medianInterval(to) : Math.round(windowMs * NS_PER_MS);
    if (Number.isNaN(widthNs) && to.length > 0)
      throw invalidInput('windowAverage needs windowMs for a single timestamp.');
    const { columns, empty } = averageColumns(this, to, widthNs);
    const message = `${empty} of ${to.length} windows hold no sample, so their values are missing.`;
    return this.#retimed(columns, empty > 0 ? [{ code: 'EMPTY_WINDOWS', message }] : []);
  }

  /** Adds the id of the event in which each sample lies, or `NaN`. An event holds its start and not its end. */
  annotateEvents(events: Events, options?: AnnotateOptions): this {
    const own = eventsArgument(events, 'annotateEvents').idName ?? 'event id';
    const { column = own, overwrite } = readOptions('annotateEvents', options, { column: text, overwrite: boolean });
    this.#checkFree([column], overwrite);
    return this.withColumns([[column, eventIdsAt(this.timestamps, events)]], {
      kinds: { [column]: 'label' },
      warnings: appliedEventWarnings(events, this.timestamps),
      copy: false,
    });
  }

  /** Adds another stream's columns, interpolated to these timestamps. Of a label that both have, this stream's stays. */
  concat(other: Stream, options?: ConcatOptions): this {
    const { prefix = '', ...interpolation } = readOptions<ConcatOptions>('concat', options, {
      ...interpolationRules,
      prefix: text,
    });
    const aligned = streamArgument(other, 'concat').#resampled(this.timestamps, interpolation);
    const renamed = (name: string): string => (this.has(name) && name !== INTERPOLATED ? prefix + name : name);
    const added = aligned.columns.filter(
      (name) => name !== TIMESTAMP && !(this.has(renamed(name)) && other.kindOf(name) === 'label'),
    );
    const clash = added.map(renamed).find((name) => this.has(name));
    if (clash !== undefined)
      throw invalidInput(`Both streams have a column "${clash}". Pass a prefix, or drop one of them.`);
    const columns = new Map(added.map((name) => [renamed(name), aligned.column(name)]));
    if (this.has(INTERPOLATED) && other.has(INTERPOLATED)) {
      const theirs = aligned.numbers(INTERPOLATED);
      columns.set(
        INTERPOLATED,
        this.numbers(INTERPOLATED).map((flag, row) => (theirs[row] === 1 ? 1 : flag)),
      );
    }
    const kinds = Object.fromEntries(added.map((name) => [renamed(name), other.kindOf(name)]));
    const changes: StreamOptions = { kinds, warnings: aligned.warnings, camera: this.camera ?? other.camera };
    return this.derive(new Map([...this.toData().columns, ...columns]), changes);
  }

  /** Adds `azimuth [deg]`, to the right, and `elevation [deg]`, upward, from the gaze in pixels. */
  computeAzimuthAndElevation(options?: AngleOptions): this {
    const rules: Rules<AngleOptions> = { method: oneOf('calibrated', 'linear'), camera, overwrite: boolean };
    const { method, camera: lens = this.camera, overwrite } = readOptions('computeAzimuthAndElevation', options, rules);
    const pixels = { x: this.numbers(GAZE[0]), y: this.numbers(GAZE[1]) };
    this.#checkFree(ANGLES, overwrite);
    if (method === 'calibrated' && !lens)
      throw invalidInput('Calibrated angles need a camera, and this stream has none.');
    const { azimuth, elevation } = lens && method !== 'linear' ? lens.angles(pixels) : linearAngles(pixels);
    const foreign = method === 'linear' && lens?.width !== undefined && lens.width !== NEON_SCENE.width;
    const warnings = foreign ? [NOT_NEON] : lens || method ? [] : [UNCALIBRATED];
    return this.withColumns({ [ANGLES[0]]: azimuth, [ANGLES[1]]: elevation }, { warnings, copy: false });
  }

  /** The stream as plain data: the two arguments of its constructor. The camera crosses apart, by its `toJSON`. */
  override toData(): TableData<StreamOptions> {
    const { columns, options } = super.toData();
    return { columns, options: { ...options, nominalRateHz: this.nominalRateHz } };
  }

  /** @internal */
  protected override keyColumns(): string[] {
    return [TIMESTAMP, ...PART_COLUMNS.filter((name) => this.has(name))];
  }

  /** @internal */
  protected override ownOptions(): StreamOptions {
    return { ...this.toData().options, camera: this.camera };
  }

  #checkFree(columns: readonly string[], overwrite = false): void {
    const taken = columns.find((name) => this.has(name));
    if (taken !== undefined && !overwrite) {
      throw invalidInput(`The stream already has a column "${taken}". Pass overwrite: true to replace it.`);
    }
  }

  #resampled(timestamps: BigInt64Array, options: InterpolationOptions, rateHz?: number): this {
    const { columns, resampler } = interpolateColumns(this, timestamps, options);
    const { unreached } = resampler;
    const message = `${unreached} of ${timestamps.length} timestamps lie outside the stream or in a gap, so their values are missing.`;
    const missing = unreached > 0 ? [{ code: 'NOT_INTERPOLATED', message }] : [];
    const bridged = bridgedGapWarnings(bridgedGapsMs(this.timestamps, timestamps, resampler));
    return this.#retimed(columns, [...missing, ...bridged], rateHz);
  }

  #retimed(columns: Map<string, Column>, warnings: Warning[], nominalRateHz?: number): this {
    const changes: StreamOptions = {
      warnings,
      nominalRateHz,
      metadata: this.metadata.interleaved ? { interleaved: false } : {},
    };
    return this.derive(columns, changes);
  }
}

/** Checks that a caller's value is a stream. */
export function streamArgument(value: unknown, owner: string): Stream {
  if (value instanceof Stream) return value;
  throw invalidInput(`${owner} needs a stream, not ${describeValue(value)}.`);
}
