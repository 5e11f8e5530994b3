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
import { toTrace } from '../trace/trace.js';
import { decodeNotes, encodeNotes, type ArchiveNotes } from './archive-notes.js';

const KEYS = [
  ...['fullTimeScdsArr', 'channelsAvgIntensArr', 'channel', 'fromTime', 'toTime', 'criticalTime'],
  ...['expTuple', 'polyTuple', 'pCRTTuple', 'rCRTTuple', 'physiolens'],
];

/** Far below a frame, and far above the rounding of a time that was stored as a sum or in single precision. */
const TIME_TOLERANCE = 1e-5;

export function encodeArchive(result: CrtResult, fingerprint?: string): Promise<Uint8Array> {
  const { times, intensities, fits } = result;
  const scalar = (value: number): NpyArray => ({ shape: [], data: Float64Array.of(value) });
  const pair = ({ parameters, standardDeviations }: Fit): NpyArray => ({
    shape: [2, parameters.length],
    data: Float64Array.from([...parameters, ...standardDeviations]),
  });
  const columns = [intensities.b, intensities.g, intensities.r];
  return encodeNpz({
    fullTimeScdsArr: { shape: [times.length], data: Float64Array.from(times) },
    channelsAvgIntensArr: {
      shape: [times.length, 3],
      data: new Float64Array(3 * times.length).map((_, i) => columns[i % 3][Math.floor(i / 3)]),
    },
    channel: { shape: [], data: [result.channel] },
    fromTime: scalar(result.fromTime),
    toTime: scalar(result.toTime),
    expTuple: pair(fits.exponential),
    polyTuple: pair(fits.polynomial),
    pCRTTuple: pair(fits.pCRT),
    criticalTime: scalar(result.criticalTime),
    physiolens: { shape: [], data: [encodeNotes(result, fingerprint)] },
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

async function restore(contents: Contents, notes: ArchiveNotes | undefined): Promise<CrtResult> {
  const bgr = contents.numbers('channelsAvgIntensArr', -1, 3);
  const [b, g, r] = [0, 1, 2].map((column) => bgr.filter((_, i) => i % 3 === column));
  const trace = toTrace(contents.numbers('fullTimeScdsArr', -1), { r, g, b });
  const [criticalTime] = contents.numbers('criticalTime');
  const options = readFitOptions(
    'crt.load',
    {
      channel: contents.text('channel'),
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
  return { ...result, ...notes?.result };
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
