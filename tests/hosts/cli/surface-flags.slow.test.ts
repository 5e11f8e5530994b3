// Each flag of `surface` and `overlay` must change the result.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { renderScreenRecording } from '../../../scripts/render-screen-recording.js';
import { physiolens } from '../../support/cli.js';
import { scratchFolder } from '../../support/scratch.js';

const home = mkdtempSync(join(tmpdir(), 'physiolens-'));
const recording = join(home, 'recording');
const layout = join(recording, 'layout.csv');
const fileWith = (text) => {
  const path = join(scratchFolder(), 'input.csv');
  writeFileSync(path, text);
  return path;
};

beforeAll(async () => {
  await renderScreenRecording(recording, 6);
  const [header, ...rows] = readFileSync(join(recording, 'gaze.csv'), 'utf8').trim().split('\n');
  const spoiled = rows.map((row, i) => `${row},${i < 3 ? 1 : ''},${i > 54 ? 0 : 1}`);
  writeFileSync(join(recording, 'gaze.csv'), [`${header},blink id,worn`, ...spoiled].join('\n'));
});
afterAll(() => rmSync(home, { recursive: true }));

async function surface(...words) {
  const named = words.includes('--layout') || words.includes('--define') ? [] : ['--layout', layout];
  const plots = words.includes('--plots') ? [] : ['--plots', 'none'];
  const { stdout, stderr } = await physiolens(
    'surface',
    recording,
    ...named,
    ...plots,
    '--out',
    scratchFolder(),
    '--workers',
    '0',
    '--json',
    ...words,
  );
  expect(stdout, stderr).not.toBe('');
  return JSON.parse(stdout);
}

const written = ({ files }, name) =>
  readFileSync(
    files.find((file) => file.endsWith(name)),
    'utf8',
  );

test.each([
  [[], { framesLocated: 6, gazeSamplesMapped: 51, gazeSamplesLeftOut: 8, lensCorrected: true, warnings: [] }],
  [['--min-contrast', '250'], { framesLocated: 0 }],
  [['--min-markers', '5'], { framesLocated: 0 }],
  [['--threshold', '0.001', '--method', 'ransac'], { framesLocated: 0 }],
  [['--solver', 'opencv'], { lensCorrected: false }],
  [['--no-undistort'], { lensCorrected: false }],
  [['--max-gap-ms', '1'], { gazeSamplesMapped: 6 }],
  [['--keep-blinks'], { gazeSamplesLeftOut: 5 }],
  [['--keep-unworn'], { gazeSamplesLeftOut: 3 }],
  [['--coordinate-system', 'psychopy'], { warnings: [{ code: 'LAYOUT_MIRRORED' }] }],
  [['--define', '--markers', '36h11_0,36h11_2'], { ignoredMarkers: ['36h11_1', '36h11_3'] }],
])('surface %j', async (words, expected) => {
  expect(await surface(...words)).toMatchObject(expected);
});

test('surface takes corners, areas, one of several surfaces, and a folder for derivatives', async () => {
  const corners = ['--corners', '200,100,500,100,500,300,200,300', '--surface-size', '30,20', '--corners-frame'];
  const [first, last] = [await surface('--define', ...corners, '0'), await surface('--define', ...corners, '5')];
  expect(written(first, 'layout.csv')).toMatch(/,30,20\r?\n/);
  expect(written(first, 'layout.csv')).not.toBe(written(last, 'layout.csv'));

  const areas = await surface(
    '--plots',
    'svg',
    '--aois',
    fileWith('name,x,y,width,height\nthe word <look>,200,100,150,100\n'),
  );
  expect(written(areas, 'heatmap.svg')).toContain('the word &#60;look&#62;');

  const rows = readFileSync(layout, 'utf8').trim().split('\n');
  const two = fileWith(
    rows.map((row, i) => `${row},${['surface name', 'top', 'top', '../low', '../low'][i]}`).join('\n'),
  );
  expect(await surface('--layout', two, '--surface', 'top')).toMatchObject({ ignoredMarkers: ['36h11_2', '36h11_3'] });
  expect((await surface('--layout', two)).surfaces.map(({ files }) => files[0].split(/[\\/]/).at(-2))).toEqual([
    'top',
    'low',
  ]);

  const derivatives = scratchFolder();
  await surface('--derivatives', derivatives);
  expect(readdirSync(derivatives)).toEqual([expect.stringMatching(/^markers\./)]);
});

test('surface --print-size is the side of the printed markers', async () => {
  const { stdout } = await physiolens(
    'surface',
    '--draw-only',
    '--layout',
    layout,
    '--print-size',
    '120',
    '--out',
    scratchFolder(),
  );
  expect(stdout).toContain('sheet-4.svg');
});

test.each([
  [['--define', '--picture', 'p.png'], /not both/],
  [['--picture', 'p.png', '--min-markers', '3'], /--min-markers is for --layout or --define/],
  [['--layout', 'l.csv', '--marker-size', '3'], /--marker-size is for --define/],
  [['--define', '--corners', '1,2,3'], /eight numbers/],
])('surface %j is misuse', async (words, message) => {
  expect(await physiolens('surface', 'r', '--out', 'o', ...words)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test('each layer and style of overlay changes the picture', async () => {
  const derivatives = scratchFolder();
  const choices = [
    ['--gaze'],
    ['--contour'],
    ['--markers', '--derivatives', derivatives],
    ['--markers', '--gaze'],
    ['--markers', '--text-size', '30'],
    ['--markers', '--family', '25h9'],
    ['--layout', layout],
    ['--layout', layout, '--surface-size', '800,400'],
  ];
  const pictures = new Set();
  for (const words of choices) {
    const out = join(scratchFolder(), 'frame.jpg');
    await physiolens('overlay', recording, ...words, '--from-time', '0.25', '--workers', '0', '--out', out);
    pictures.add(readFileSync(out, 'base64'));
  }
  expect(pictures.size).toBe(choices.length);
  expect(readdirSync(derivatives)).toHaveLength(1);
});
