import { describe, expect, test } from 'vitest';
import { aoiMeasures, measureAois, readAois } from '../../../ts/subpaths/eye.js';
import { Epochs } from '../../../ts/table/index.js';
import { expectError } from '../../support/errors.js';
import { spansOf, ZERO } from '../../support/eye-signals.js';

const AREAS = [
  { name: 'a', x: 0, y: 0, width: 10, height: 10 },
  { name: 'b', x: 10, y: 0, width: 10, height: 10 },
  { name: 'never', x: 50, y: 50, radius: 5 },
];
const fixations = spansOf(
  [
    [1, 1.2],
    [1.25, 1.55],
    [1.6, 2],
    [2.1, 2.2],
    [2.3, 2.5],
    [2.6, 2.8],
    [5, 5.2],
  ],
  { 'fixation x [surface coord]': [5, 6, 10, 5, NaN, 5, 5], 'fixation y [surface coord]': [5, 5, 5, 5, NaN, 5, 5] },
);
const rowsOf = (table) =>
  table.toRows().map((row) => Object.values(row).map((cell) => (typeof cell === 'number' ? +cell.toFixed(4) : cell)));

test('counts, sums and times, with NaN for what did not happen', () => {
  const table = measureAois(fixations, AREAS, { origin: ZERO });
  // Visits to "a" are parted by a fixation elsewhere, by one that has no place, and by a pause.
  expect(rowsOf(table)).toEqual([
    ['a', 5, 1000, 0.7143, 200, 1000, 200, 4, 262.5],
    ['b', 1, 400, 0.2857, 400, 1600, 400, 1, 400],
    ['never', 0, 0, 0, NaN, NaN, NaN, 0, NaN],
  ]);
  expect(table.warnings).toMatchObject([{ code: 'UNPLACED_FIXATIONS' }]);
});

test('cuts fixations at the ends of epochs, and knows nothing of one without fixations', () => {
  const epochs = Epochs.fromTimes(fixations, { s: [1.4, 3.5] }, { origin: ZERO, before: { s: 0 }, after: { s: 0.5 } });
  const columns = ['aoi', 'fixation count', 'dwell time [ms]', 'time to first fixation [ms]'];
  expect(rowsOf(measureAois(epochs, AREAS.slice(0, 2)).select(columns))).toEqual([
    ['a', 1, 150, 0],
    ['b', 1, 300, 200],
    ['a', NaN, NaN, NaN],
    ['b', NaN, NaN, NaN],
  ]);
});

test('doubts the coordinates where nothing is hit, and never falls back on scene pixels', async () => {
  expect(measureAois(fixations, [AREAS[2]]).warnings.map(({ code }) => code)).toContain('NO_HITS');
  const scene = spansOf([[0, 1]], { 'fixation x [px]': [5], 'fixation y [px]': [5] });
  await expectError(() => measureAois(scene, AREAS), 'NOT_FOUND', /Map them onto the surface/);
  expect([...measureAois(scene, AREAS, { space: 'scene' }).numbers('fixation count')]).toEqual([1, 0, 0]);
});

test.each([
  ['a rectangle by its centre', [{ centerX: 0, centerY: 0, width: 4, height: 2 }], 8],
  ['a rectangle with y up', [{ left: -1, right: 2, top: 2, bottom: -1 }], 9],
  ['a circle', [{ x: 1, y: 0, radius: 2 }], 4 * Math.PI],
  ['an ellipse', [{ shape: 'ellipse', centerX: 0, centerY: 1, width: 6, height: 2 }], 3 * Math.PI],
  [
    'a concave polygon',
    [
      {
        points: [
          [0, 0],
          [3, 0],
          [3, 1],
          [1, 1],
          [1, 3],
          [0, 3],
        ],
      },
    ],
    5,
  ],
  [
    'two shapes of one name',
    [
      { x: 0, y: 0, width: 2, height: 2 },
      { x: 1, y: 1, width: 2, height: 2 },
    ],
    7,
  ],
])('%s holds a grid of points in proportion to its area', (_, shapes, area) => {
  const grid = Array.from({ length: 160 ** 2 }, (_, i) => ({
    startS: i,
    endS: i + 1,
    x: (i % 160) / 20 - 3.975,
    y: Math.floor(i / 160) / 20 - 3.975,
  }));
  const [{ fixationCount }] = aoiMeasures(
    grid,
    shapes.map((shape) => ({ name: 'one', ...shape })),
  );
  expect(fixationCount / 400).toBeCloseTo(area, 1);
});

describe('files', () => {
  const expected = [
    { name: 'Tür', shape: 'rectangle', minX: 0.5, minY: 2, maxX: 10.5, maxY: 22 },
    { name: '007', shape: 'ellipse', minX: 2, minY: 3, maxX: 8, maxY: 9 },
    {
      name: 'roof',
      shape: 'polygon',
      points: [
        [0, 0],
        [4, 0],
        [2, 3],
      ],
    },
  ];
  const csv = 'name,x,y,width,height,radius,points\nTür,0.5,2,10,20\n007,5,6,,,3\nroof,,,,,,"[[0,0],[4,0],[2,3]]"\n';
  test.each([
    ['CSV', Buffer.from(csv)],
    ['UTF-16', Buffer.from(`\ufeff${csv}`, 'utf16le')],
    [
      'a German spreadsheet',
      Buffer.from(
        'AOI;X [px];Y [px];Width;Height;Radius;Points;Note\r\nTür;0,5;2;10;20;;;a\r\n007;5;6;;;3;;\r\nroof;;;;;;[[0,0],[4,0],[2,3]];\r\n',
      ),
    ],
    [
      'numbers in quotes',
      Buffer.from(JSON.stringify(expected, (_, value) => (typeof value === 'number' ? String(value) : value))),
    ],
    ['its own result as JSON', Buffer.from(`// areas\n${JSON.stringify({ aois: expected })}`)],
  ])('reads %s', async (_, bytes) => expect((await readAois(bytes)).aois).toEqual(expected));

  test.each([
    ['name,x,y,width\na,1,2,3', /line 2: "height" is missing/],
    ['name,x,y,width,height\na,1,2,3,4\nb,1,2,-3,4', /line 3: "width" must be above 0/],
    ['name,shape,x,y,width,height\na,ellipse,1,2,3,4', /centre or its corner/],
    ['name,left,right,top,bottom,width\na,1,2,3,4,5', /complete without "width"/],
    ['name,x,y,width,height,rotation\na,1,2,3,4,45', /turned shape/],
    ['[{"name":"a","points":[[0,0],[1,1],[2,2]]}]', /area 1: the points lie on one line/],
    ['[]', /has no areas/],
  ])('refuses %j', (text, message) => expectError(readAois(Buffer.from(text)), 'INVALID_INPUT', message));
});
