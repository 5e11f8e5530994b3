import { expect, test } from 'vitest';
import { readLayout } from '../../../ts/subpaths/surface.js';
import { Table } from '../../../ts/table/index.js';
import { expectError } from '../../support/errors.js';

const file = (text, encoding = 'utf8') => new File([Buffer.from(text, encoding)], 'layout.txt');
const HEADER = 'marker name,size,center x,center y\n';
const CORNERS = [
  [9.5, 19],
  [11.5, 19],
  [11.5, 21],
  [9.5, 21],
];
const ROW = { 'marker name': '36h11_3', size: 2, 'center x': 10.5, 'center y': 20 };
const COLUMNS = Object.fromEntries(Object.entries(ROW).map(([name, value]) => [name, [value]]));

test.each([
  ['CSV', file(`${HEADER}36h11_3,2,10.5,20\n`)],
  [
    "a German spreadsheet's CSV",
    file('\ufeffMarker Name;Size [px];Centre X;Centre Y;Notiz\r\nTAG36H11_3 ;2;10,5;20;oben\r\n;;;;\r\n'),
  ],
  ['UTF-16 with tabs', file('\ufefftag_id\tsize\tx\ty\n3\t2\t10.5\t20\n', 'utf16le')],
  ['CSV with corners', file(`marker_id,marker_corners\n3,"${JSON.stringify(CORNERS)}"`)],
  [
    'CSV with a column for each corner',
    file(
      `name,${['top left', 'top right', 'bottom right', 'bottom left'].flatMap((c) => [`${c} x`, `${c} y`])}\n36h11_3,${CORNERS}`,
    ),
  ],
  ['JSON under a comment', file(`// The monitor\n${JSON.stringify([ROW])}`)],
  ['JSON rows', file(JSON.stringify([ROW]))],
  [
    "pandas' JSON",
    file(JSON.stringify(Object.fromEntries(Object.entries(ROW).map(([name, value]) => [name, { 0: value }])))),
  ],
  ['rows in camel case', [{ markerFamily: '36h11', markerId: 3, size: 2, centerX: 10.5, centerY: 20 }]],
  ['columns', COLUMNS],
  ['a table', new Table(COLUMNS)],
])('a layout is read from %s, and again from itself', async (_, input) => {
  const layout = await readLayout(input);
  expect(layout).toMatchObject({
    families: ['36h11'],
    markers: [{ name: '36h11_3', id: 3, corners: CORNERS }],
    warnings: [],
  });
  expect(await readLayout(layout)).toEqual(layout);
  expect(await readLayout(file(JSON.stringify(layout)))).toEqual(layout);
});

test.each([
  [CORNERS],
  [file(CORNERS.join('\n'))],
  [file(`x,y\n${CORNERS.join('\n')}`)],
  [file(JSON.stringify({ corners: CORNERS }))],
])("a screen's corners are read, form %#", async (input) => {
  expect((await readLayout(input)).contour).toEqual(CORNERS);
});

test('a saved layout keeps its coordinate system and its contour', async () => {
  for (const layout of [await readLayout([ROW], { coordinateSystem: 'psychopy' }), await readLayout(CORNERS)]) {
    expect(await readLayout(file(JSON.stringify(layout)))).toEqual(layout);
  }
});

test('a JSON layout may spell its coordinate system as Python would', async () => {
  const layout = await readLayout(file(JSON.stringify({ coordinate_system: 'psychopy', markers: [ROW] })));
  expect([layout.coordinateSystem, layout.markers[0].corners[0]]).toEqual(['psychopy', [9.5, 21]]);
});

test.each([
  [file(`${HEADER}36h11_3,2,1,1\n\n36h11_3,2,5,5`), /line 4: 36h11_3 is in the layout already \(layout.txt, line 2\)/],
  [
    [
      { ...ROW, 'marker name': '6x6_50_1' },
      { ...ROW, 'marker name': '6x6_250_1' },
    ],
    /in the layout already/,
  ],
  [file(`${HEADER}36h11_3,,1,1`), /line 2: "size" is missing/],
  [file(`${HEADER}36h11_3,-2,1,1`), /must be above 0/],
  [file(`${HEADER}36h11_587,2,1,1`), /has the ids 0 to 586/],
  [file(`${HEADER}<b>,2,1,1`), /must be a family and an id/],
  [file(HEADER), /has no rows/],
  [file('a,b,c\n1,2,3'), /is not a layout/],
  [
    [
      [0, 0],
      [1, 1],
      [1, 0],
      [0, 1],
    ],
    /must go round/,
  ],
  [
    [
      [0, 0],
      [1, 0],
      [2, 0],
      [0, 1],
    ],
    /must go round/,
  ],
  [file('name,size [mm],x [cm],y [cm]\n36h11_3,20,1,1'), /mixes the units cm and mm/],
  [[{ name: '36h11_3', size_m: 0.05, x_px: 1, y_px: 1 }], /mixes the units m and px/],
  [[{ ...ROW, z: 1.5, normal_x: 1, normal_y: 0, normal_z: 0 }], /row 1: the marker does not face along z/],
  [42, /must be a file, a table/],
])('a wrong layout is refused, case %#', async (input, message) => {
  await expectError(readLayout(input), 'INVALID_INPUT', message);
});
