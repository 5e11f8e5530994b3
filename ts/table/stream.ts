import { CameraModel, type CameraParameters } from '../numeric/camera-model.js';
import { median } from '../numeric/statistics.js';
import { describeValue, invalidInput } from '../runtime/errors.js';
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
import { applyEvents } from './apply-events.js';
import { eventIdsAt } from './annotate.js';
import { CLOCK, INTERPOLATED, TIMESTAMP, type ColumnsInput } from './columns.js';
import { eventsArgument, type Events } from './events.js';
import { ANGLES, GAZE, linearAngles, NEON_SCENE, NOT_NEON, UNCALIBRATED } from './gaze-angles.js';
import { interpolationRules, type InterpolationOptions } from './interpolate.js';
import { fillEvents, interpolateEventsRules, type InterpolateEventsOptions } from './interpolate-events.js';
import { cropped, durationWithin, elapsedSeconds, intervalsWithin, partTimestamps, restricted } from './part-times.js';
import { hasSeveralParts, requireOneRecording, timeParts } from './parts.js';
import { alignedColumns, averagedAt, interpolatedAt } from './resample.js';
import { shareTimestamps, type Retimed } from './retime.js';
import { optionsFromJson, Table, tableRules, type TableData, type TableOptions } from './table.js';
import { columnsFromJson, type TableJson } from './table-json.js';
import type { CropRange, Timed } from './time-index.js';
import { samplesInOrder } from './time-order.js';
import { evenTimestamps, nearestRow, NS_PER_S, stepAt, toNanoseconds } from './timestamps.js';

/** `custom` is a stream with the columns of none of the others, or of several. */
export type StreamType = 'gaze' | 'eyeStates' | 'imu' | 'custom';

export interface StreamOptions extends TableOptions {
  /** The rate at which the device is meant to sample. */
  nominalRateHz?: number;
  /** The camera in whose picture the stream's pixels lie. */
  camera?: CameraModel;
}

/** A stream as JSON. */
export interface StreamJson extends TableJson {
  readonly nominalRateHz?: number;
  readonly camera?: CameraParameters;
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

/** Carries the ids of events that have no column for them, while they are shared out among a stream's parts. */
const OWN_ID = 'annotated number';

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

  /**
   * Seconds since the first sample, computed anew on each use. They run on over a jump of the clock, and begin again with
   * each recording or section.
   */
  get times(): Float64Array {
    return elapsedSeconds(this);
  }

  /** From the first sample to the last, without the jumps of the clock and the time between recordings or sections. */
  get durationS(): number {
    return durationWithin(partTimestamps(this)) / NS_PER_S;
  }

  /** Distinct timestamps per second over the whole stream, pauses included; `NaN` with fewer than two. */
  get effectiveRateHz(): number {
    return intervalsWithin(partTimestamps(this)).length / this.durationS;
  }

  /** The rate of the median interval, which pauses and dropped samples do not change. */
  get medianRateHz(): number {
    return NS_PER_S / median(intervalsWithin(partTimestamps(this)));
  }

  /** Whether all intervals are equal to the nanosecond. */
  get isUniform(): boolean {
    const parts = partTimestamps(this).filter(({ length }) => length > 1);
    const step = parts.length > 0 ? parts[0][1] - parts[0][0] : 0n;
    return parts.every((timestamps) => timestamps.every((at, row) => row === 0 || at - timestamps[row - 1] === step));
  }

  /** The timestamp of the sample that is closest to a time in seconds since the first sample. */
  timeToTimestamp(timeS: number): bigint;
  /** The same for several times. */
  timeToTimestamp(timesS: ArrayLike<number>): BigInt64Array;
  timeToTimestamp(timesS: number | ArrayLike<number>): bigint | BigInt64Array {
    const { timestamps } = this;
    if (this.length === 0) throw invalidInput('An empty stream has no timestamps.');
    requireOneRecording(this, 'timeToTimestamp');
    const steady = hasSeveralParts(this)
      ? BigInt64Array.from(this.times, (s) => toNanoseconds(s, NS_PER_S))
      : timestamps;
    const closest = (s: number): bigint => timestamps[nearestRow(steady, steady[0] + toNanoseconds(s, NS_PER_S))];
    if (isArrayLike(timesS)) return BigInt64Array.from(finiteNumbers(timesS, 'times'), closest);
    return closest(finiteNumber(timesS, 'The time'));
  }

  /** The samples within a range of timestamps, times or rows. */
  crop(range: CropRange): this {
    return cropped(this, range);
  }

  /** The samples between the first and last timestamp of another stream or a video. */
  restrict(other: Timed): this {
    return restricted(this, other);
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
      const shares = shareTimestamps(this, first);
      return this.#retimed(interpolatedAt(shares, readOptions('interpolate', second, interpolationRules)));
    }
    const options = readOptions<InterpolateOptions>('interpolate', first ?? second, {
      ...interpolationRules,
      rateHz: rate,
    });
    const rateHz = options.rateHz ?? this.nominalRateHz ?? (this.medianRateHz || undefined);
    const shares = timeParts(this).map((part) => ({
      part,
      to: evenTimestamps(part.table.firstTimestamp ?? 1n, part.table.lastTimestamp ?? 0n, stepAt(rateHz ?? 1)),
    }));
    return this.#retimed(interpolatedAt(shares, options), rateHz);
  }

  /**
   * Replaces the samples during events, such as blinks, from the samples around them. The new column `interpolated` is
   * 1 where a sample was filled, and 0 elsewhere.
   */
  interpolateEvents(events: Events, options?: InterpolateEventsOptions): this {
    const checked = readOptions('interpolateEvents', options, interpolateEventsRules);
    const { columns, warnings } = applyEvents(this, eventsArgument(events, 'interpolateEvents'), (part, own) =>
      fillEvents(part, own, checked),
    );
    return this.withColumns(columns, { warnings, copy: false });
  }

  /**
   * The mean of the samples within half a window of each new timestamp, ignoring `NaN`. A label is that of the nearest
   * sample in the window, and a window without samples gives missing values.
   */
  windowAverage(timestamps: ArrayLike<bigint>, options?: WindowAverageOptions): this {
    const { windowMs } = readOptions('windowAverage', options, { windowMs: positiveNumber });
    return this.#retimed(averagedAt(shareTimestamps(this, timestamps), windowMs));
  }

  /** Adds the id of the event in which each sample lies, or `NaN`. An event holds its start and not its end. */
  annotateEvents(events: Events, options?: AnnotateOptions): this {
    const own = eventsArgument(events, 'annotateEvents').idName ?? 'event id';
    const { column = own, overwrite } = readOptions('annotateEvents', options, { column: text, overwrite: boolean });
    this.#checkFree([column], overwrite);
    const numbered = events.withColumns({ [OWN_ID]: events.ids });
    const { columns, warnings } = applyEvents(this, numbered, ({ timestamps }, some) => ({
      columns: new Map([[column, eventIdsAt(timestamps, some, some.numbers(OWN_ID))]]),
      warnings: [],
    }));
    return this.withColumns(columns, { kinds: { [column]: 'label' }, warnings, copy: false });
  }

  /** Adds another stream's columns, interpolated to these timestamps. Of a label that both have, this stream's stays. */
  concat(other: Stream, options?: ConcatOptions): this {
    const { prefix = '', ...interpolation } = readOptions<ConcatOptions>('concat', options, {
      ...interpolationRules,
      prefix: text,
    });
    const aligned = alignedColumns(this, streamArgument(other, 'concat'), interpolation);
    const renamed = (name: string): string => (this.has(name) && name !== INTERPOLATED ? prefix + name : name);
    const added = other.columns.filter(
      (name) => name !== TIMESTAMP && name !== CLOCK && !(this.has(renamed(name)) && other.kindOf(name) === 'label'),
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

  /** The stream with all its samples, for `JSON.stringify`. */
  override toJSON(): StreamJson {
    return { nominalRateHz: this.nominalRateHz, camera: this.camera?.toJSON(), ...super.toJSON() };
  }

  /** A stream from what `toJSON` gave. Its camera must be made apart, by `CameraModel.create(json.camera)`. */
  static override fromJSON(json: StreamJson, options?: Pick<StreamOptions, 'camera'>): Stream {
    const columns = columnsFromJson(json);
    const given = readOptions('fromJSON', options, { camera });
    return new Stream(columns, { ...optionsFromJson(json), nominalRateHz: json.nominalRateHz, ...given });
  }

  /** @internal */
  protected override keyColumns(): string[] {
    return [TIMESTAMP];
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

  #retimed({ columns, warnings }: Retimed, nominalRateHz?: number): this {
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
