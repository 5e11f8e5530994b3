import { isJsonObject, jsonMember, readJson, type Json, type JsonObject } from '../../../io/json.js';
import { withLocation, type FileLocation } from '../../../io/tree/index.js';
import { describeValue, PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { NEON_SCENE } from '../../../table/gaze-angles.js';
import type { RecordingContents, RecordingDevice } from './contents.js';

export async function readJsonObject(location: FileLocation): Promise<{ object: JsonObject; warnings: Warning[] }> {
  const { value, warnings } = await withLocation(location, readJson);
  if (isJsonObject(value)) return { object: value, warnings };
  throw new PhysiolensError(
    'CORRUPT_FILE',
    `${location.name} holds ${describeValue(value)}, where an object is expected.`,
  );
}

export function textMember(object: Json | undefined, ...names: string[]): string | undefined {
  const value = jsonMember(object, ...names);
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

/** A number, also where it was typed in quotes; `undefined` for anything else. */
export function numberIn(value: Json | undefined): number | undefined {
  if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'bigint') return undefined;
  const number = Number(String(value).replace(',', '.').trim() || NaN);
  return Number.isFinite(number) ? number : undefined;
}

function startTimeOf(info: JsonObject, file: string): bigint {
  const value = jsonMember(info, 'start_time');
  if (
    (typeof value === 'bigint' && value === BigInt.asIntN(64, value)) ||
    Number.isSafeInteger(value) ||
    (typeof value === 'string' && /^\s*\d{1,19}\s*$/.test(value))
  ) {
    return BigInt(value as bigint | number | string);
  }
  const why = typeof value === 'number' ? 'which has been rounded. Use the original file' : 'not nanoseconds';
  const problem = value === undefined ? 'has no "start_time"' : `has the "start_time" ${describeValue(value)}, ${why}`;
  throw new PhysiolensError('CORRUPT_FILE', `${file} ${problem}.`);
}

export type NeonInfo = Omit<RecordingContents, 'format' | 'loaders' | 'hasSceneVideo'>;

/** Reads the `info.json` of a Neon or Pupil Invisible recording. */
export async function readNeonInfo(location: FileLocation): Promise<NeonInfo> {
  const { object: info, warnings } = await readJsonObject(location);
  const dataFormatVersion = textMember(info, 'data_format_version');
  const durationNs = numberIn(jsonMember(info, 'duration'));
  return {
    device: /^1\b/.test(dataFormatVersion ?? '') ? 'Pupil Invisible' : 'Neon',
    info,
    id: textMember(info, 'recording_id'),
    startTime: startTimeOf(info, location.name),
    durationS: durationNs === undefined ? undefined : durationNs / 1e9,
    wearer: textMember(info, 'wearer_name'),
    dataFormatVersion,
    warnings,
  };
}

/** Pupil Labs' specifications: the scene picture in pixels, and the streams' nominal rates in hertz. */
export const DEVICES = {
  Neon: { width: NEON_SCENE.width, height: NEON_SCENE.height, rates: { gaze: 200, eyeStates: 200, imu: 110 } },
  'Pupil Invisible': { width: 1088, height: 1080, rates: { gaze: 200, eyeStates: 200, imu: 200 } },
} as const;

export const specificationOf = (device: RecordingDevice): (typeof DEVICES)[keyof typeof DEVICES] =>
  DEVICES[device === 'Pupil Invisible' ? device : 'Neon'];
