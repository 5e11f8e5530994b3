import type { CsvColumn } from '../../../io/csv/index.js';
import { parseJson } from '../../../io/json.js';
import { nameKey } from '../../../io/text.js';
import { describeValue, invalidInput } from '../../../runtime/errors.js';
import { finiteNumber, isRecord } from '../../../runtime/options.js';
import type { Aoi } from './shapes.js';

const MAX_POINTS = 10_000;

function measure(name: string, ...others: string[]): CsvColumn {
  const aliases = [name, ...others].flatMap((alias) => [alias, `${alias} px`, `${alias} surface coord`]);
  return { name, aliases: aliases.slice(1), sparse: true };
}

/** Every column that an area can have, with its other names. */
export function aoiColumns(): CsvColumn[] {
  return [
    { name: 'name', aliases: ['aoi', 'aoi name', 'label', 'area'], type: 'text' },
    { name: 'shape', type: 'text', sparse: true },
    { name: 'points', aliases: ['vertices', 'corners'], type: 'text', sparse: true },
    measure('x'),
    measure('y'),
    measure('min x', 'x min', 'left', 'x1'),
    measure('max x', 'x max', 'right', 'x2'),
    measure('min y', 'y min', 'top', 'y1'),
    measure('max y', 'y max', 'bottom', 'y2'),
    measure('center x', 'centre x', 'cx'),
    measure('center y', 'centre y', 'cy'),
    measure('width', 'w'),
    measure('height', 'h'),
    measure('radius', 'r'),
    measure('rotation', 'rotation deg', 'angle', 'ori'),
  ];
}

const SHAPES = new Map<string, Aoi['shape']>([
  ['rectangle', 'rectangle'],
  ['rect', 'rectangle'],
  ['ellipse', 'ellipse'],
  ['circle', 'ellipse'],
  ['polygon', 'polygon'],
]);

let columnsByKey: Map<string, string> | undefined;

/** A row's values under the columns' own names. */
export function membersOf(row: unknown, place: string): Map<string, unknown> {
  if (!isRecord(row)) throw invalidInput(`${place} must be an object, not ${describeValue(row)}.`);
  columnsByKey ??= new Map(
    aoiColumns().flatMap(({ name, aliases = [] }) => [name, ...aliases].map((alias) => [nameKey(alias), name])),
  );
  const members = new Map<string, unknown>();
  for (const [key, value] of Object.entries(row)) {
    const column = columnsByKey.get(nameKey(key));
    if (column === undefined || value === '' || value == null || Number.isNaN(value)) continue;
    if (members.has(column)) throw invalidInput(`${place}: "${column}" is given twice.`);
    members.set(column, value);
  }
  return members;
}

/** Also where it was typed in quotes. */
function numberOf(value: unknown, name: string): number {
  return finiteNumber(typeof value === 'string' && /^-?\d+(\.\d+)?$/.test(value.trim()) ? Number(value) : value, name);
}

function pointsOf(value: unknown, place: string): [number, number][] {
  const list: unknown = typeof value === 'string' ? parseJson(value, `${place}, "points"`) : value;
  if (
    !Array.isArray(list) ||
    list.length < 3 ||
    list.length > MAX_POINTS ||
    !list.every((point) => Array.isArray(point) && point.length === 2)
  )
    throw invalidInput(`${place}: "points" must be a list of 3 to ${MAX_POINTS} of [x, y].`);
  const points = (list as unknown[][]).map(
    (point) => point.map((part) => numberOf(part, `${place}: a coordinate`)) as [number, number],
  );
  const [ax, ay] = points[0];
  const [bx, by] = points.find(([x, y]) => x !== ax || y !== ay) ?? points[0];
  if (points.every(([x, y]) => (bx - ax) * (y - ay) === (by - ay) * (x - ax)))
    throw invalidInput(`${place}: the points lie on one line.`);
  return points;
}

/** Checks one row, of a file or from a caller. Every number in it must find a use, so that none is ignored in silence. */
export function aoiOf(row: unknown, place: string): Aoi {
  const members = membersOf(row, place);
  const unused = new Set(members.keys());
  const take = (column: string): unknown => {
    if (!members.has(column)) throw invalidInput(`${place}: "${column}" is missing.`);
    unused.delete(column);
    return members.get(column);
  };
  const number = (column: string): number => numberOf(take(column), `${place}: "${column}"`);
  const label = take('name');
  const name = typeof label === 'string' || typeof label === 'number' ? String(label).trim().normalize() : '';
  if (name === '') throw invalidInput(`${place}: "name" must be text, not ${describeValue(label)}.`);
  const round = members.has('radius');
  const word = members.has('shape')
    ? take('shape')
    : members.has('points')
      ? 'polygon'
      : round
        ? 'circle'
        : 'rectangle';
  const shape = typeof word === 'string' ? SHAPES.get(nameKey(word)) : undefined;
  if (!shape)
    throw invalidInput(`${place}: "shape" must be rectangle, ellipse, circle or polygon, not ${describeValue(word)}.`);
  if (members.has('rotation') && number('rotation') !== 0)
    throw invalidInput(`${place}: give a turned shape as a polygon.`);

  const extent = (axis: 'x' | 'y', side: string): [number, number] => {
    const [min, max, center] = [`min ${axis}`, `max ${axis}`, `center ${axis}`];
    if (members.has(max)) {
      // Where y points up, the top is the greater.
      const ends = [number(min), number(max)];
      if (ends[0] === ends[1]) throw invalidInput(`${place}: the ${side} is 0.`);
      return [Math.min(...ends), Math.max(...ends)];
    }
    const circle = round && shape === 'ellipse';
    const size = circle ? 2 * number('radius') : number(side);
    if (size <= 0) throw invalidInput(`${place}: "${circle ? 'radius' : side}" must be above 0.`);
    const anchor = [center, min].find((column) => members.has(column)) ?? axis;
    if (anchor === axis && shape === 'ellipse' && !circle)
      throw invalidInput(
        `${place}: "${axis}" could be an ellipse's centre or its corner. Name it "${center}" or "${min}".`,
      );
    const least = number(anchor) - (anchor === center || (circle && anchor === axis) ? size / 2 : 0);
    return [least, least + size];
  };
  let aoi: Aoi;
  if (shape === 'polygon') aoi = { name, shape, points: pointsOf(take('points'), place) };
  else {
    const [[minX, maxX], [minY, maxY]] = [extent('x', 'width'), extent('y', 'height')];
    if (!Number.isFinite(maxX - minX + maxY - minY)) throw invalidInput(`${place}: the shape is too large.`);
    aoi = { name, shape, minX, minY, maxX, maxY };
  }
  const [extra] = unused;
  if (unused.size > 0)
    throw invalidInput(`${place}: the ${shape} is complete without "${extra}". Give each shape in one way.`);
  return aoi;
}
