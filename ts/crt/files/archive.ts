import type { NpyArray } from '../../io/numpy/npy.js';
import { encodeNpz, readNpz } from '../../io/numpy/npz.js';
import { saveRules, writeFile, type SaveOptions } from '../../io/output.js';
import { withSource, type Source } from '../../io/source.js';
import type { Fit } from '../../numeric/curve-fit.js';
import { invalidInput, PhysiolensError } from '../../runtime/errors.js';
import { readOptions } from '../../runtime/options.js';
import { fitRecording } from '../fit/fit.js';
import { readFitOptions } from '../fit/options.js';
import { resultRule, type CrtResult } from '../fit/result.js';
import type { Provenance } from '../trace/recording.js';
import { toTrace } from '../trace/trace.js';
import { decodeNotes, encodeNotes, type ArchiveNotes } from './archive-notes.js';

const KEYS = [
  ...['fullTimeScdsArr', 'channelsAvgIntensArr', 'channel', 'fromTime', 'toTime', 'criticalTime'],
  ...['expTuple', 'polyTuple', 'pCRTTuple', 'rCRTTuple', 'physiolens', 'rawChannelsAvgIntensArr', 'roiCentresArr'],
];

/** Far below a frame, and far above the rounding of a time that was stored as a sum or in single precision. */
const TIME_TOLERANCE = 1e-5;

/** An array with a row for each sample. */
const rowsOf = (...columns: Float64Array[]): NpyArray => ({
  shape: [columns[0].length, columns.length],
  data: new Float64Array(columns.length * columns[0].length).map(
    (_, i) => columns[i % columns.length][Math.floor(i / columns.length)],
  ),
});

export function encodeArchive(result: CrtResult, fingerprint?: string): Promise<Uint8Array> {
  const { times, intensities, raw, tracking, fits } = result;
  const scalar = (value: number): NpyArray => ({ shape: [], data: Float64Array.of(value) });
  const pair = ({ parameters, standardDeviations }: Fit): NpyArray => ({
    shape: [2, parameters.length],
    data: Float64Array.from([...parameters, ...standardDeviations]),
  });
  return encodeNpz({
    fullTimeScdsArr: { shape: [times.length], data: Float64Array.from(times) },
    channelsAvgIntensArr: rowsOf(intensities.b, intensities.g, intensities.r),
    channel: { shape: [], data: [result.channel] },
    fromTime: scalar(result.fromTime),
    toTime: scalar(result.toTime),
    expTuple: pair(fits.exponential),
    polyTuple: pair(fits.polynomial),
    pCRTTuple: pair(fits.pCRT),
    criticalTime: scalar(result.criticalTime),
    physiolens: { shape: [], data: [encodeNotes(result, fingerprint)] },
    ...(raw && { rawChannelsAvgIntensArr: rowsOf(raw.b, raw.g, raw.r) }),
    ...(tracking && { roiCentresArr: rowsOf(tracking.x, tracking.y) }),
  });
}

/** The arrays of an archive, each checked for its kind as it is taken. */
class Contents {
  readonly #arrays: ReadonlyMap<string, NpyArray>;

  constructor(arrays: ReadonlyMap<string, NpyArray>) {
    this.#arrays = arrays;
  }

  has(key: string): boolean {
    return this.#arrays.has(key);
  }

  /** `shape` has -1 for any length. */
  numbers(key: string, ...shape: number[]): Float64Array {
    const array = this.#get(key);
    const fits =
      array.shape.length === shape.length && shape.every((size, axis) => size < 0 || size === array.shape[axis]);
    if (!fits || Array.isArray(array.data))
      throw invalidInput(`${key} must be numbers of shape (${shape.join(', ').replace('-1', 'n')}).`);
    return Float64Array.from(array.data as ArrayLike<number | bigint>, Number);
  }

  columns(key: string, length: number, count: number): Float64Array[] {
    const rows = this.numbers(key, length, count);
    return Array.from({ length: count }, (_, column) => rows.filter((_, i) => i % count === column));
  }

  text(key: string): string {
    const value = this.#get(key).data.at(0);
    if (typeof value !== 'string') throw invalidInput(`${key} must be text.`);
    return value;
  }

  fit(key: string): [Float64Array, Float64Array] {
    const values = this.numbers(key, 2, -1);
    return [values.subarray(0, values.length / 2), values.subarray(values.length / 2)];
  }

  #get(key: string): NpyArray {
    const array = this.#arrays.get(key);
    if (!array) throw invalidInput(`${key} is missing.`);
    return array;
  }
}

function readProvenance(contents: Contents, notes: ArchiveNotes | undefined, length: number): Provenance {
  if (!notes?.tracking) return {};
  const [b, g, r] = contents.columns('rawChannelsAvgIntensArr', length, 3);
  const [x, y] = contents.columns('roiCentresArr', length, 2);
  return { raw: { r, g, b }, tracking: { x, y, ...notes.tracking } };
}

async function restore(contents: Contents, notes: ArchiveNotes | undefined): Promise<CrtResult> {
  const [b, g, r] = contents.columns('channelsAvgIntensArr', -1, 3);
  const trace = toTrace(contents.numbers('fullTimeScdsArr', -1), { r, g, b });
  const [criticalTime] = contents.numbers('criticalTime');
  const options = readFitOptions(
    'crt.load',
    {
      channel: contents.text('channel'),
      invert: notes?.result.invert,
      sliceMethod: 'by time',
      fromTime: contents.numbers('fromTime')[0] - TIME_TOLERANCE,
      toTime: contents.numbers('toTime')[0] + TIME_TOLERANCE,
      criticalTime: criticalTime - TIME_TOLERANCE,
      funcParamsTuples: {
        exponential: contents.fit('expTuple'),
        polynomial: contents.fit('polyTuple'),
        pCRT: contents.fit(contents.has('rCRTTuple') && !contents.has('pCRTTuple') ? 'rCRTTuple' : 'pCRTTuple'),
      },
    },
    {},
  );
  const result = { ...(await fitRecording({ ...trace, warnings: [] }, options)), criticalTime };
  return { ...result, ...notes?.result, ...readProvenance(contents, notes, trace.times.length) };
}

export function readArchive(source: Source): Promise<{ result: CrtResult; fingerprint?: string }> {
  return withSource(source, async (file) => {
    const contents = new Contents(await readNpz(file, KEYS));
    try {
      const notes = contents.has('physiolens') ? decodeNotes(contents.text('physiolens'), file.name) : undefined;
      return { result: await restore(contents, notes), fingerprint: notes?.fingerprint };
    } catch (cause) {
      if (!(cause instanceof PhysiolensError) || !['INVALID_INPUT', 'FIT_REJECTED'].includes(cause.code)) throw cause;
      const code = contents.has('fullTimeScdsArr') ? 'CORRUPT_FILE' : 'UNSUPPORTED_FORMAT';
      throw new PhysiolensError(code, `${file.name} is not a valid pyCRT archive: ${cause.message}`, { cause });
    }
  });
}

/** Opens a pyCRT archive (.npz) of any version. The stored fits are used as they are. */
export async function load(source: Source): Promise<CrtResult> {
  return (await readArchive(source)).result;
}

/** A result as the bytes of a pyCRT archive, for a download or an upload. */
export async function toArchive(result: CrtResult): Promise<Uint8Array> {
  return encodeArchive(resultRule(result, 'result'));
}

/** Writes a result as a pyCRT archive, which pyCRT and `numpy.load` open. Needs Node. */
export async function save(result: CrtResult, path: string | URL, options?: SaveOptions): Promise<void> {
  await writeFile(path, await toArchive(result), readOptions('crt.save', options, saveRules));
}
