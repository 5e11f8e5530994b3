import { expect, test } from 'vitest';
import { paint } from '../../../ts/subpaths/overlay.js';
import { toPng } from '../../../ts/subpaths/plot.js';
import { Frame } from '../../../ts/subpaths/video.js';
import { expectError } from '../../support/errors.js';

const [WIDTH, HEIGHT] = [200, 80];
const black = () => Frame.from({ format: 'GRAY', width: WIDTH, height: HEIGHT, data: new Uint8Array(WIDTH * HEIGHT) });
const drawn = async (...shapes) => (await black().draw(shapes)).toRgb();
const total = (levels) => levels.reduce((sum, level) => sum + level, 0);

test.each([
  [
    'a disc',
    { kind: 'circle', x: 50.3, y: 40.1, radius: 21.5, fill: '#ff8000' },
    '<circle cx="50.3" cy="40.1" r="21.5" fill="#ff8000"/>',
  ],
  [
    'a translucent zigzag',
    {
      kind: 'path',
      points: [
        [10, 10],
        [90, 70],
        [100, 12],
        [20, 60],
      ],
      stroke: '#ffffff80',
      lineWidth: 7,
    },
    '<path d="M10 10 90 70 100 12 20 60" stroke="#fff" stroke-opacity="0.502" stroke-width="7"/>',
  ],
  [
    'a star',
    {
      kind: 'path',
      points: [
        [100, 2],
        [122, 75],
        [62, 30],
        [138, 30],
        [78, 75],
      ],
      closed: true,
      fill: '#0000ff',
      stroke: '#ff0000',
      lineWidth: 3,
    },
    '<path d="M100 2 122 75 62 30 138 30 78 75z" fill="#00f" stroke="#f00" stroke-width="3"/>',
  ],
  [
    'text',
    { kind: 'text', x: 100, y: 40, text: '36h_8 é', size: 40, align: 'center', fill: '#ffffff' },
    '<text x="100" y="54.6" font-size="40" text-anchor="middle" fill="#fff">36h_8 é</text>',
  ],
])('%s is painted as resvg paints it', async (_, shape, element) => {
  const group = `<g transform="translate(.5 .5)" fill="none" stroke-linecap="round" stroke-linejoin="round">${element}</g>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}"><rect width="100%" height="100%"/>${group}</svg>`;
  const [ours, theirs] = [await drawn(shape), await (await Frame.read(await toPng(svg))).toRgb()];
  // Only edges differ: resvg samples them 4 × 4, and glyphs here are rounded to a hundredth of their size.
  expect(total(ours.map((level, i) => Math.abs(level - theirs[i]))) / total(theirs)).toBeLessThan(
    shape.kind === 'text' ? 0.08 : 0.02,
  );
});

test('a ring over the picture’s edge covers each pixel by its share of the area', async () => {
  const ours = (await drawn({ kind: 'circle', x: 190, y: 5, radius: 30, stroke: '#ff0000', lineWidth: 5 })).filter(
    (_, i) => i % 3 === 0,
  );
  const exact = Array.from(ours, (_, pixel) => {
    let inside = 0;
    for (let i = 0; i < 256; i++) {
      const [x, y] = [(pixel % WIDTH) + ((i % 16) - 7.5) / 16, Math.floor(pixel / WIDTH) + ((i >> 4) - 7.5) / 16];
      inside += Number(Math.abs(Math.hypot(x - 190, y - 5) - 30) < 2.5);
    }
    return (255 * inside) / 256;
  });
  // A stroke's coverage comes from the distance of a pixel's centre, which is off by up to 4% along a diagonal edge.
  expect(total(exact.map((level, i) => Math.abs(level - ours[i]))) / total(exact)).toBeLessThan(0.02);
});

test('a character that the font lacks shows as a box', async () => {
  const text = (characters) => drawn({ kind: 'text', x: 5, y: 40, size: 30, fill: '#ffffff', text: characters });
  expect(total(await text('□'))).toBeGreaterThan(0);
  expect(await text('😀')).toEqual(await text('□'));
});

test.each([
  [{ kind: 'circle', x: NaN, y: 0, radius: 1 }, /drawing\[0\].x must be/],
  [{ kind: 'circle', x: 0, y: 0 }, /radius is missing/],
  [{ kind: 'path', points: [[0, 0, 0]] }, /points\[0\] must be \[x, y\]/],
  [{ kind: 'path', points: [], stroke: 'red' }, /#rrggbb/],
  [{ kind: 'square' }, /kind must be one of/],
])('%o is refused', (shape, message) => expectError(drawn(shape), 'INVALID_INPUT', message));

test('a canvas is moved by half a pixel, gets a halo under its text, and is restored', () => {
  const calls = [];
  const context = new Proxy(
    {},
    {
      get:
        (_, name) =>
        (...args) =>
          calls.push([name, ...args].join(' ')),
    },
  );
  paint(context, [{ kind: 'text', x: 1, y: 2, size: 200, text: '<b>', fill: '#ffffff', stroke: '#000000' }]);
  expect(calls).toEqual([
    'save',
    'translate 0.5 0.5',
    'setLineDash ',
    'strokeText <b> 1 75',
    'fillText <b> 1 75',
    'restore',
  ]);
});
