import { expect, test } from 'vitest';
import { Arguments } from '../../../ts/hosts/cli/shell/arguments.js';
import { PLOT_FLAGS, plotSettings } from '../../../ts/hosts/cli/shell/plot-flags.js';
import { neon, plot } from '../../../ts/index.js';
import { drawFigure } from '../../../ts/view/plot/figure.js';
import { labelMark } from '../../../ts/view/plot/labels.js';
import { textWidth } from '../../../ts/view/plot/text-size.js';
import { expectError } from '../../support/errors.js';
import { at, range, streamAt } from '../../support/tables.js';

const wave = streamAt(range(300, 10), { y: range(300).map(Math.sin) });
const attribute = (tag, name) => new RegExp(` ${name}="([^"]*)"`).exec(tag)?.[1];
const root = (svg, name) => attribute(/^<svg[^>]*>/.exec(svg)[0], name);
const texts = (svg) =>
  [...svg.matchAll(/(<text[^>]*>)([^<]*)</g)].map(([, tag, text]) => ({
    text,
    x: Number(attribute(tag, 'x')),
    y: Number(attribute(tag, 'y')),
  }));
const pngSize = (png) => [16, 20].map((offset) => Buffer.from(png).readUInt32BE(offset));

test.each([
  [{ widthMm: 85, heightMm: 60 }, 8],
  [{ widthMm: 170, fontSizePt: 10 }, 10],
])('with %j, labels print at %d points', async (options, points) => {
  const svg = await plot.stream(wave, options);
  expect(root(svg, 'width')).toBe(`${options.widthMm}mm`);
  if (options.heightMm) expect(root(svg, 'height')).toBe('60mm');
  const mmPerUnit = options.widthMm / Number(root(svg, 'viewBox').split(' ')[2]);
  expect((Number(root(svg, 'font-size')) * mmPerUnit * 72) / 25.4).toBeCloseTo(points, 3);
});

test('a size in pixels holds whatever the type size, and sizes that cannot work are refused', async () => {
  const svg = await plot.stream(wave, { width: 800, height: 400, fontSizePt: 19.5 });
  expect(['width', 'height', 'viewBox'].map((name) => root(svg, name))).toEqual(['800', '400', '0 0 400 200']);
  await expectError(plot.stream(wave, { width: 800, heightMm: 50 }), 'INVALID_INPUT', /not in both/);
  await expectError(plot.stream(wave, { widthMm: 20, fontSizePt: 20 }), 'INVALID_INPUT', /no room/);
});

test('a PNG has the dots that its printed size needs, and states them', async () => {
  const svg = await plot.stream(wave, { widthMm: 50.8, heightMm: 50.8 });
  expect(pngSize(await plot.toPng(svg))).toEqual([600, 600]);
  const png = Buffer.from(await plot.toPng(svg, { dpi: 127 }));
  expect(pngSize(png)).toEqual([254, 254]);
  expect(png.readUInt32BE(png.indexOf('pHYs') + 4)).toBe(5000);
  expect(pngSize(await plot.toPng(await plot.stream(wave, { width: 300, height: 200 }), { dpi: 192 }))).toEqual([
    600, 400,
  ]);
  await expectError(plot.toPng(svg, { dpi: 300, scale: 2 }), 'INVALID_INPUT', /not both/);
});

test('a long title is broken into lines, and an empty one is left out', async () => {
  const title = 'The gaze of all the people who came on the second day of the study';
  const lines = texts(await plot.stream(wave, { width: 400, title })).filter(({ text }) => title.includes(text));
  expect(lines.map(({ text }) => text).join(' ')).toContain(title);
  for (const { text, x } of lines.filter(({ text }) => text.length > 1))
    expect(x + textWidth(text, 17)).toBeLessThan(400);
  expect(await plot.stream(wave, { title: '' })).not.toContain('>Stream<');
});

test('equal scales stay equal at any size', async () => {
  for (const options of [{}, { widthMm: 85 }, { width: 500, height: 900 }, { height: 300 }]) {
    const svg = await drawFigure(options, (Plot) => ({ title: 'T', aspect: 0.75, marks: [Plot.frame()] }));
    const frame = /<rect [^>]*aria-label="frame"[^>]*>/.exec(svg)[0];
    expect(attribute(frame, 'height') / attribute(frame, 'width')).toBeCloseTo(0.75, 6);
  }
});

test('labels of one point all show, and none covers another', async () => {
  const labels = range(12).map((i) => ({ x: 0.99, y: 0.5, text: `label ${i}` }));
  const scale = { domain: [0, 1] };
  const svg = await drawFigure({}, () => ({ title: 'T', x: scale, y: scale, marks: [labelMark(labels)] }));
  const placed = texts(svg).filter(({ text }) => text.startsWith('label'));
  expect(placed).toHaveLength(12);
  for (const [i, a] of placed.entries()) {
    for (const b of placed.slice(i + 1))
      expect(Math.abs(a.y - b.y) >= 13 || Math.abs(a.x - b.x) >= (textWidth(a.text) + textWidth(b.text)) / 2).toBe(
        true,
      );
  }
});

test('of messages at one time, two are named and the rest counted', async () => {
  const events = new neon.Events({ 'timestamp [ns]': at(1000, 1001, 1002, 1003), name: ['a', 'b', 'c', 'd'] });
  expect(texts(await plot.stream(wave, { events })).map(({ text }) => text)).toEqual(
    expect.arrayContaining(['a', 'b +2']),
  );
});

test.each([
  [['--plot-size', '85mm'], { widthMm: 85 }],
  [['--plot-size', '2x1in', '--font-size', '7'], { widthMm: 50.8, heightMm: 25.4, fontSizePt: 7 }],
  [['--plot-size', '1200,800', '--title', 'A'], { width: 1200, height: 800, title: 'A' }],
  [['--no-title'], { title: '' }],
])('the flags %j', (words, figure) => {
  expect(plotSettings(new Arguments(words, PLOT_FLAGS)).figure).toEqual(figure);
});

test.each([
  [['--plot-size', '85mm,3in'], /must be like/],
  [['--plots', 'svg', '--dpi', '300'], /is for --plots png/],
  [['--dpi', '5'], /--dpi must be/],
])('the flags %j are misuse', (words, message) => {
  expect(() => plotSettings(new Arguments(words, PLOT_FLAGS))).toThrow(message);
});
