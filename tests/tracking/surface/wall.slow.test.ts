// Whole recordings of a rendered wall, through a Neon lens at two fifths of its resolution.
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { neonCamera } from '../../../scripts/neon-camera.js';
import { clutter, drawPoster, lookingAround, markerShapes, renderWallRecording } from '../../../scripts/render-wall.js';
import * as neon from '../../../ts/subpaths/neon.js';
import * as overlay from '../../../ts/subpaths/overlay.js';
import * as surface from '../../../ts/subpaths/surface.js';
import { physiolens } from '../../support/cli.js';
import { expectError } from '../../support/errors.js';
import { figure } from '../../support/figure.js';
import { errorsOf } from '../../support/head.js';
import { scratchFolder } from '../../support/scratch.js';
import { codes, largestDifference, quantile, range } from '../../support/surface.js';

const WHOLE = [0, 0, 1200, 800];
const HERE = { workers: 0 };
const poster = await drawPoster(clutter(1, WHOLE, 150));

async function recorded(scene) {
  const folder = join(scratchFolder(), 'recording');
  const truth = await renderWallRecording(folder, {
    camera: neonCamera(0.4),
    poster: () => poster,
    head: lookingAround(10),
    ...scene,
  });
  const recording = await neon.open(folder);
  onTestFinished(() => recording.close());
  return {
    folder,
    recording,
    scene: await recording.sceneVideo(),
    errorsIn: ({ gaze }) => errorsOf(gaze, (row) => truth[row]),
  };
}

const framesOf = (table) => [...table.numbers('frame index')];
const shareHeld = (errors, { gaze }) => {
  const estimates = gaze.numbers('mapping error [surface coord]');
  return errors.filter((error, row) => error <= estimates[row]).length / errors.filter(Number.isFinite).length;
};

describe('a picture', () => {
  test('is followed through turns of 45° a second that blur it', async () => {
    const { recording, scene, errorsIn } = await recorded({ frameCount: 30, head: lookingAround(45), exposureMs: 25 });
    const mapped = await surface.mapRecording(recording, { picture: poster }, HERE);
    const errors = errorsIn(mapped);
    // A scene pixel covers four of the poster's.
    expect(errors.every(Number.isFinite)).toBe(true);
    expect(quantile(errors, 0.5)).toBeLessThan(1.5);
    expect(quantile(errors, 0.95)).toBeLessThan(4.5);
    expect(shareHeld(errors, mapped)).toBeGreaterThanOrEqual(0.9);
    figure('poster: median, 95th percentile', [quantile(errors, 0.5), quantile(errors, 0.95)]);
    expect(mapped.summary).toMatchObject({ shareLocated: 1, gazeSamplesBridged: 0, warnings: [] });
    expect((await surface.locatePicture(scene, poster, { workers: 1 })).toRows()).toEqual(mapped.homographies.toRows());

    // The rectified view is the poster, and the outline's corner maps back to the poster's.
    const [view, small] = [
      await surface.rectify(scene, mapped.homographies, mapped.layout, { size: 300 }),
      await poster.resize(300, 200),
    ];
    const [seen, drawn] = [await view.toRgb(), await small.toRgb()];
    expect(
      quantile(
        Array.from(seen, (level, i) => Math.abs(level - drawn[i])),
        0.75,
      ),
    ).toBeLessThan(20);
    const dot = overlay
      .surface(scene, mapped.homographies, poster)
      .at(9)
      .find(({ kind }) => kind === 'circle');
    const { x, y } = await surface.mapPoints([scene.timestamps[9]], { x: [dot.x], y: [dot.y] }, mapped.homographies);
    expect(largestDifference([...x, ...y], [-0.5, -0.5])).toBeLessThan(1e-4);
    const style = { color: '#123456', lineWidth: 7, label: 'poster' };
    expect(overlay.surface(scene, mapped.homographies, mapped.layout, style).at(9)).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ stroke: '#123456', lineWidth: 7 }),
        expect.objectContaining({ text: 'poster' }),
      ]),
    );
    expect(await surface.rectify(scene, mapped.homographies, mapped.layout, { size: 300, frame: 9 })).toEqual(
      await surface.rectify(await scene.frame(9), mapped.homographies, mapped.layout, { size: 300 }),
    );
  });

  test('is found in one frame from far to the side, and another of the same kind is not', async () => {
    const { scene } = await recorded({ frameCount: 2, head: () => ({ x: -1100, distance: 700, yawDeg: 55 }) });
    const frame = await scene.frame(0);
    const locate = (picture) => surface.locatePicture(frame, picture, { camera: scene.camera });
    expect(framesOf(await locate(poster))).toEqual([0]);
    const absent = await locate(await drawPoster(clutter(2, WHOLE, 150)));
    expect([absent.length, codes(absent)]).toEqual([0, ['NOT_LOCATED']]);
    await expectError(locate(await poster.crop([0, 0, 40, 400])), 'INVALID_INPUT', /at least 48 pixels/);
  });

  test('is told from slides with its template, and from itself with more on it', async () => {
    const template = clutter(3, [0, 0, 1200, 220], 50);
    const first = clutter(4, [0, 240, 600, 560], 50);
    const contents = [first, [...first, ...clutter(5, [620, 240, 580, 560], 30)], clutter(6, [0, 240, 1200, 560], 100)];
    const slides = await Promise.all(contents.map((content) => drawPoster([...template, ...content])));
    const shown = (frame) => (frame < 7 ? 0 : frame < 14 ? 1 : frame < 18 ? 2 : 1);
    const { folder, scene } = await recorded({ frameCount: 24, poster: (frame) => slides[shown(frame)] });
    const expected = slides.map((_, slide) => range(0, 24).filter((frame) => shown(frame) === slide));
    expect((await surface.locatePictures(scene, slides, { ...HERE, searchInterval: 4 })).map(framesOf)).toEqual(
      expected,
    );
    // Sought alone, the third shows too briefly for searches that are far apart.
    const alone = async (searchInterval) =>
      framesOf(await surface.locatePicture(scene, slides[2], { ...HERE, searchInterval }));
    expect([await alone(4), await alone(30)]).toEqual([expected[2], []]);

    const [pictures, out] = [join(scratchFolder(), 'slides'), scratchFolder()];
    mkdirSync(pictures);
    for (const slide of [0, 2]) await slides[slide].save(join(pictures, `slide ${slide}.png`));
    const words = [
      '--picture',
      pictures,
      '--out',
      out,
      '--plots',
      'svg',
      '--to-time',
      '0.2',
      '--workers',
      '0',
      '--json',
    ];
    const { surfaces } = JSON.parse((await physiolens('surface', folder, ...words)).stdout);
    expect(surfaces.map(({ name, framesLocated }) => [name, framesLocated])).toEqual([
      ['slide 0', 7],
      ['slide 2', 0],
    ]);
    expect(readdirSync(out).sort()).toEqual(['slide-0', 'slide-2']);
    expect(readFileSync(join(out, 'slide-0/heatmap.svg'), 'utf8')).toContain('<image');
  });
});

describe('markers', () => {
  const places = [
    [130, 130],
    [1070, 130],
    [1070, 670],
    [130, 670],
  ];
  const layout = places.map(([x, y], id) => ({
    'marker name': `36h11_${id}`,
    size: 160,
    'center x': x,
    'center y': y,
  }));
  const tagged = async () => {
    const markers = await Promise.all(places.map((place, id) => markerShapes(`36h11_${id}`, place, 160)));
    return drawPoster([...clutter(1, WHOLE, 150), ...markers.flat()]);
  };

  test("that are covered while a still head turns and comes back are bridged by the scene's motion", async () => {
    const withMarkers = await tagged();
    const { folder, recording, scene, errorsIn } = await recorded({
      frameCount: 20,
      poster: (frame) => (frame > 4 && frame < 15 ? poster : withMarkers),
      head: (ms) => ({ yawDeg: ms > 150 && ms < 480 ? 4 * (1 - Math.cos((2 * Math.PI * (ms - 150)) / 330)) : 0 }),
    });
    const mapped = await surface.mapRecording(recording, { layout }, HERE);
    const errors = errorsIn(mapped);
    // The turn moves the poster by 180 of its pixels.
    expect(Math.max(...errors)).toBeLessThan(15);
    expect(shareHeld(errors, mapped)).toBeGreaterThanOrEqual(0.9);
    expect(mapped.summary).toMatchObject({ framesLocated: 10, gazeSamplesBridged: 73 });
    expect(
      Math.max(...errorsIn(await surface.mapRecording(recording, { layout }, { ...HERE, bridge: false }))),
    ).toBeGreaterThan(100);

    const words = ['--define', '--no-bridge', '--plots', 'none', '--workers', '0'];
    const out = scratchFolder();
    await physiolens('surface', folder, ...words, '--out', out);
    const unbridged = await surface.mapRecording(recording, { define: {} }, { ...HERE, bridge: false });
    expect(readFileSync(join(out, 'gaze.csv'), 'utf8')).toBe(unbridged.gaze.toCsv());

    const bridged = (options) => surface.bridgeHomographies(scene, mapped.homographies, { workers: 1, ...options });
    expect([...(await bridged()).numbers('bridged')]).toEqual(
      range(0, 20).map((frame) => Number(frame > 4 && frame < 15)),
    );
    expect(surface.summarize(await bridged())).toEqual(surface.summarize(mapped.homographies));
    for (const options of [{ maxGapMs: 150 }, { step: 11 }]) expect((await bridged(options)).length).toBe(10);
  });

  test('are found in a dim scene, unless a contrast is demanded', async () => {
    const withMarkers = await tagged();
    const { scene } = await recorded({ frameCount: 4, poster: () => withMarkers, gain: 0.08 });
    expect((await surface.detectMarkers(scene, HERE)).length).toBe(16);
    expect((await surface.detectMarkers(scene, { ...HERE, detector: { minContrast: 25 } })).length).toBe(0);
  });

  test('that show between two scans are found only with a shorter scanInterval', async () => {
    const withMarkers = await tagged();
    const { scene } = await recorded({
      frameCount: 11,
      poster: (frame) => (frame === 3 || frame === 4 ? withMarkers : poster),
    });
    const frames = async (detector) => [
      ...new Set(framesOf(await surface.detectMarkers(scene, { ...HERE, detector }))),
    ];
    expect([await frames({}), await frames({ scanInterval: 4 })]).toEqual([[], [3, 4]]);
  });

  test('give a layout on the command line, which serves the next run and the overlay', async () => {
    const withMarkers = await tagged();
    const { folder, recording, errorsIn } = await recorded({ frameCount: 8, poster: () => withMarkers });
    const out = scratchFolder();
    const run = (...words) =>
      physiolens('surface', folder, '--out', out, '--workers', '0', '--plots', 'none', ...words);
    const { stdout } = await run(
      '--define',
      '--marker-size',
      '160',
      '--measured-marker',
      '36h11_2',
      '--family',
      '36h11',
    );
    expect(stdout).toMatch(/4 markers on a surface of (109|110)\d[.\d]* × (69|70)\d/);
    const defined = join(out, 'layout.csv');
    const again = await surface.mapRecording(recording, { layout: defined }, HERE);
    // The surface starts at the markers' outer corner.
    expect(Math.abs(quantile(errorsIn(again), 0.5) - Math.hypot(50, 50))).toBeLessThan(4);
    expect((await run('--layout', defined, '--overwrite')).status).toBe(0);
    expect(readdirSync(out)).toContain('layout.csv');
    const drawn = await physiolens(
      'overlay',
      folder,
      '--layout',
      defined,
      '--to-time',
      '0',
      '--out',
      join(out, 'a.png'),
      '--workers',
      '0',
    );
    expect(drawn).toMatchObject({ stdout: expect.stringContaining('frame 0 with layout'), stderr: '' });

    const named = layout.map((row, i) => ({ ...row, 'surface name': i < 2 ? 'top' : 'bottom' }));
    const all = await surface.mapSurfaces(
      recording,
      [{ layout: named }, { define: { markers: ['36h11_0', '36h11_3'] }, name: 'left' }],
      HERE,
    );
    expect(all.map(({ name, summary }) => [name, summary.ignoredMarkers.length])).toEqual([
      ['top', 2],
      ['bottom', 2],
      ['left', 2],
    ]);
    await expectError(surface.mapRecording(recording, { layout: named }), 'INVALID_INPUT', /several surfaces/);
  });
});
