// Pupil Capture and Player keep their surfaces in `surface_definitions_v01`, or in the older `surface_definitions`.
import { isJsonObject, type Json, type JsonObject } from '../../../io/json.js';
import { describeValue, invalidInput, PhysiolensError } from '../../../runtime/errors.js';
import { positiveNumber } from '../../../runtime/options.js';
import { msgpackDecoder } from '../../recording/core/pldata.js';
import { MARKER_NAME, SURFACE_NAME, SURFACE_SIZE } from '../inputs/columns.js';
import { pairOfNumbers } from '../inputs/rules.js';

/** The file is a small msgpack map, and no text starts with the byte that such a map does. */
export const isPupilDefinitions = (bytes: Uint8Array): boolean =>
  bytes[0] > 0x80 && bytes[0] <= 0x8f && new TextDecoder().decode(bytes).includes('surfaces');

const VERSION = 1;
/** Pupil's corners go anticlockwise from the top right. */
const CORNER_ORDER = [1, 0, 3, 2];

function objects(value: Json | undefined, place: string): JsonObject[] {
  if (Array.isArray(value) && value.every(isJsonObject)) return value;
  throw new PhysiolensError('CORRUPT_FILE', `${place} must be a list, not ${describeValue(value)}.`);
}

function markerRow({ uid, verts_uv: corners }: JsonObject, [width, height]: readonly number[], place: string): object {
  const tag = typeof uid === 'string' ? /^apriltag_v3:(?:tag)?(\w+):(\d+)$/.exec(uid) : null;
  if (!tag) {
    throw new PhysiolensError(
      'UNSUPPORTED_FORMAT',
      `${place} has Pupil's legacy square markers, which cannot be detected. AprilTags can.`,
    );
  }
  if (!Array.isArray(corners) || corners.length !== 4) throw invalidInput(`${place}: a marker must have four corners.`);
  return {
    [MARKER_NAME]: `${tag[1]}_${tag[2]}`,
    corners: CORNER_ORDER.map((i) => {
      const [u, v] = pairOfNumbers(corners[i], `${place}: a corner`);
      return [u * width, (1 - v) * height];
    }),
  };
}

/** The rows of a layout, in the units of each surface's size. Pupil's y points up from the bottom; theirs points down. */
export async function pupilDefinitionRows(bytes: Uint8Array, name: string): Promise<object[]> {
  const { surfaces } = (await msgpackDecoder())(bytes, name);
  const taken = new Set<string>();
  return objects(surfaces, `${name}: "surfaces"`).flatMap((surface, i) => {
    const stated = typeof surface.name === 'string' && surface.name !== '' ? surface.name : `Surface ${i + 1}`;
    // Pupil lets two surfaces have one name.
    const surfaceName = taken.has(stated) ? `${stated} (${i + 1})` : stated;
    taken.add(surfaceName);
    const place = `${name}, surface ${describeValue(surfaceName)}`;
    if (typeof surface.version === 'number' && surface.version > VERSION)
      throw new PhysiolensError(
        'UNSUPPORTED_FORMAT',
        `${place} is of version ${surface.version}; version ${VERSION} is read.`,
      );
    const { x = 1, y = 1 }: Partial<JsonObject> = isJsonObject(surface.real_world_size) ? surface.real_world_size : {};
    const size = [x, y].map((side) => positiveNumber(side, `${place}: its size`));
    return objects(surface.reg_markers, `${place}: "reg_markers"`).map((marker) => ({
      ...markerRow(marker, size, place),
      [SURFACE_NAME]: surfaceName,
      [SURFACE_SIZE[0]]: size[0],
      [SURFACE_SIZE[1]]: size[1],
    }));
  });
}
