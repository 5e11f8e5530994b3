import { nameKey } from '../../../io/text.js';
import { describeValue, invalidInput } from '../../../runtime/errors.js';
import type { Rule } from '../../../runtime/options.js';
import type { MarkerDictionary } from '../../../runtime/wasm/records/markers.js';

/** An AprilTag family or an ArUco dictionary. Names such as `tag36h11` and `DICT_6X6_250` are understood too. */
export type MarkerFamily =
  | '16h5'
  | '25h9'
  | '36h10'
  | '36h11'
  | 'Standard41h12'
  | `${'4x4' | '5x5' | '6x6' | '7x7'}_${50 | 100 | 250 | 1000}`
  | 'aruco_original';

export interface Family {
  readonly name: MarkerFamily;
  /** The ArUco dictionaries of one grid share their first markers. */
  readonly dictionary: MarkerDictionary;
  readonly count: number;
}

function listFamilies(): Family[] {
  const apriltag = Object.entries({ '16h5': 30, '25h9': 35, '36h10': 2320, '36h11': 587, Standard41h12: 2115 });
  const aruco = [4, 5, 6, 7].flatMap((bits) =>
    [50, 100, 250, 1000].map((count) => ({ name: `${bits}x${bits}_${count}`, dictionary: `${bits}x${bits}`, count })),
  );
  const original = { name: 'aruco_original', dictionary: 'aruco_original', count: 1024 };
  return [...apriltag.map(([name, count]) => ({ name, dictionary: name, count })), ...aruco, original] as Family[];
}

const FAMILIES = /* @__PURE__ */ listFamilies();

const spelling = (name: string): string =>
  nameKey(name.replace('×', 'x')).replace(/^(dict)?(apriltag|aruco|tag)?(standard)?/, '');

export const familyRule: Rule<Family> = (value, name) => {
  const family = FAMILIES.find((one) => typeof value === 'string' && spelling(one.name) === spelling(value));
  if (family) return family;
  throw invalidInput(
    `${name} must be 16h5, 25h9, 36h10, 36h11, Standard41h12, aruco_original, or 4x4 to 7x7 with a size of 50, 100, ` +
      `250 or 1000 (as in 6x6_250), not ${describeValue(value)}.`,
  );
};

/** One family or several. Of ArUco dictionaries with one grid only the largest is kept, since it holds the others. */
export const familiesRule: Rule<MarkerFamily[]> = (value, name) => {
  const families = (Array.isArray(value) ? value : [value]).map((item) => familyRule(item, name));
  if (families.length === 0) throw invalidInput(`${name} must name at least one family.`);
  const covered = (family: Family): boolean =>
    families.some((other) => other.dictionary === family.dictionary && other.count > family.count);
  return [...new Set(families.filter((family) => !covered(family)).map((family) => family.name))];
};

/** Which marker something is. */
export interface MarkerName {
  /** As in `36h11_7`. */
  readonly name: string;
  readonly family: MarkerFamily;
  readonly id: number;
}

export const markerNameRule: Rule<MarkerName> = (value, name) => {
  const parts = typeof value === 'string' ? /^(.+)[_ :-](\d+)$/.exec(value.trim()) : null;
  if (!parts) throw invalidInput(`${name} must be a family and an id, as in "36h11_0", not ${describeValue(value)}.`);
  const [family, id] = [familyRule(parts[1], `${name}: the family`), Number(parts[2])];
  if (id >= family.count)
    throw invalidInput(`${name}: ${family.name} has the ids 0 to ${family.count - 1}, and no ${id}.`);
  return { name: `${family.name}_${id}`, family: family.name, id };
};

/** The same for two names of one pattern, such as `6x6_50_3` and `6x6_250_3`. */
export function patternKey({ family, id }: MarkerName): string {
  return `${familyRule(family, 'family').dictionary}:${id}`;
}
