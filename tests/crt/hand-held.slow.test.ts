import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { crt } from '../../ts/index.js';
import { physiolens } from '../support/cli.js';
import { expectError } from '../support/errors.js';
import { figure } from '../support/figure.js';
import { testWithFfmpeg } from '../support/outside-tools.js';
import { HEIGHT, phoneClip, phoneFrames, settling, shake, WIDTH } from '../support/phone-clip.js';
import { FINGERS, SKINS } from '../support/rendered-press.js';
import { scratchFolder } from '../support/scratch.js';

const AUTO = { roi: 'auto', method: 'stable' };
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const centreOf = ([x, y, width, height]) => [x + width / 2, y + height / 2];
const distance = ([x, y], [otherX, otherY]) => Math.hypot(x - otherX, y - otherY);
const errorOf = ({ pCRT }, tau) => Math.abs(pCRT / tau - 1);
/** Half of the fingertip's radius, which keeps the ROI on blanched skin. */
const NEAR = 13;

describe('an automatic ROI', () => {
  const scenes = [
    ['a finger on light skin', 0.8, { skin: SKINS.light }],
    ['a finger of the same colour as the skin', 2.5, { skin: SKINS.light, colour: FINGERS.pale }],
    ['a glove', 1.2, { colour: FINGERS.glove }],
    ['a pale finger on brown skin', 2, { skin: SKINS.brown, colour: FINGERS.pale }],
    ['a probe', 1, { tool: 'probe', colour: [200, 204, 210] }],
    ['a glass slide', 1.5, { tool: 'glass', colour: [240, 245, 245] }],
    ['a shaking camera and settling exposure', 1.8, { camera: shake, light: settling(-0.04) }],
    ['a limb that moves over a still background', 1.4, { limb: shake }],
    ['changing white balance', 1.3, { light: (t) => [1 + 0.002 * t, 1 - 0.003 * t, 1 + 0.003 * t] }],
    ['flicker', 2.2, { light: (t) => Array(3).fill(1 + 0.015 * Math.sin(0.75 * t)) }],
  ];
  for (const [seed, [name, tau, scene]] of scenes.entries()) {
    testWithFfmpeg(`measures τ = ${tau} s with ${name}`, async () => {
      const press = { from: 1.5, to: 4, tau, x: 100 + 11 * seed, y: 104 - 2 * seed };
      const result = await crt.fromVideo(await phoneClip({ ...scene, presses: [press], seconds: 14, seed }), AUTO);
      figure(`${name}: error`, [result.pCRT / tau - 1, result.interval.map((end) => end / tau), codes(result)]);
      const [dx, dy] = (scene.camera ?? scene.limb)?.(press.to) ?? [0, 0];
      expect(distance(centreOf(result.roi), [press.x + dx, press.y + dy])).toBeLessThan(NEAR);
      expect(result.press.releaseTime).toBeCloseTo(4, 0);
      expect(result.pressDuration).toBeCloseTo(2.5, 0);
      expect(errorOf(result, tau)).toBeLessThan(0.1);
      expect(result.warnings).toEqual([]);
    });
  }

  testWithFfmpeg(
    'on dark skin, where the refill is five levels deep, is right or says that it may not be',
    async () => {
      const result = await crt.fromVideo(await phoneClip({ skin: SKINS.dark, seconds: 14, seed: 4 }), AUTO);
      figure('dark skin: error', [result.pCRT / 1.5 - 1, codes(result)]);
      expect(distance(centreOf(result.roi), [150, 92])).toBeLessThan(NEAR);
      expect([result.interval[0] < 1.5, result.interval[1] > 1.5]).toEqual([true, true]);
      expect(errorOf(result, 1.5)).toBeLessThan(result.warnings.length > 0 ? 0.2 : 0.1);
    },
  );

  testWithFfmpeg('finds a press with which the video begins', async () => {
    const path = await phoneClip({ presses: [{ from: -1, to: 2, tau: 1, x: 120, y: 90 }], seconds: 8 });
    const sites = await crt.findPressSites(path);
    expect(sites).toEqual([{ roi: expect.any(Array), pressTime: null, releaseTime: expect.closeTo(2, 0) }]);
    expect(distance(centreOf(sites[0].roi), [120, 90])).toBeLessThan(NEAR);
    expect(await crt.fromVideo(path, AUTO)).toMatchObject({ pressDuration: null, recoveryTime: null });
  });

  testWithFfmpeg('follows each press to its own place, on a video that is turned', async () => {
    const presses = [
      { from: 1.5, to: 3.5, tau: 0.8, x: 90, y: 84 },
      { from: 9.5, to: 11.5, tau: 1.4, x: 220, y: 104 },
    ];
    const upright = await phoneClip({ presses, seconds: 19 });
    const path = upright.replace('.mp4', '.mov');
    execFileSync('ffmpeg', ['-v', 'error', '-i', upright, '-c', 'copy', '-metadata:s:v', 'rotate=270', path]);
    const { status, stdout } = await physiolens(
      'crt',
      path,
      ...'--roi auto --method stable --each-press --json'.split(' '),
    );
    const rows = JSON.parse(stdout);
    expect([status, rows.map(({ press }) => press)]).toEqual([0, [1, 2]]);
    rows.forEach((row, i) => {
      expect(errorOf(row, presses[i].tau)).toBeLessThan(0.1);
      expect(distance(centreOf(row.roi), [HEIGHT - presses[i].y, presses[i].x])).toBeLessThan(NEAR);
      expect(row.medianPCRT).toBeCloseTo((rows[0].pCRT + rows[1].pCRT) / 2, 9);
    });
    expect(codes(await crt.fromVideo(path, AUTO))).toEqual(['SEVERAL_PRESSES']);
    const second = await crt.fromVideo(path, { ...AUTO, fromFrame: 270 });
    expect([second.pCRT, second.warnings]).toEqual([rows[1].pCRT, []]);
  });

  testWithFfmpeg('is refused where nothing presses, however the light fades', async () => {
    const path = await phoneClip({
      presses: [{ from: 99, to: 99, tau: 1, x: 0, y: 0 }],
      light: settling(-0.08, 2),
      seconds: 8,
    });
    expect(await crt.findPressSites(path)).toEqual([]);
    await expectError(crt.fromVideo(path, AUTO), 'FIT_REJECTED', /No press was found/);
  });

  testWithFfmpeg('is refused where nothing blanches, and still gives its place', async () => {
    const path = await phoneClip({ skin: { ...SKINS.medium, blanch: [0, 0, 0] }, light: settling(-0.04), seconds: 10 });
    const { details } = await expectError(
      crt.fromVideo(path, AUTO),
      'FIT_REJECTED',
      /No refill is left.*shared.*ROI \d/,
    );
    expect(distance(centreOf(details.roi), [150, 92])).toBeLessThan(NEAR);
  });
});

describe('a given ROI', () => {
  const options = { roi: [136, 78, 28, 28], method: 'stable' };

  testWithFfmpeg('is warned of a fall that the skin shares, and corrected when asked', async () => {
    const path = await phoneClip({ light: settling(-0.05) });
    const [plain, corrected] = [
      await crt.fromVideo(path, options),
      await crt.fromVideo(path, { ...options, correct: true }),
    ];
    expect([errorOf(plain, 1.5) > 0.1, plain.raw]).toEqual([true, undefined]);
    expect(codes(plain)).toContain('SHARED_FALL');
    expect(errorOf(corrected, 1.5)).toBeLessThan(0.1);
    expect([corrected.warnings, corrected.raw]).toEqual([[], plain.intensities]);
  });

  testWithFfmpeg('is followed in frames that come only once, as from a camera', async () => {
    const [dx, dy] = shake(4).map(Math.round);
    const frames = phoneFrames({ camera: shake, light: settling(0.04) });
    const { pCRT, times, tracking } = await crt.fromFrames(frames, {
      ...options,
      roi: [136 + dx, 78 + dy, 28, 28],
      correct: true,
    });
    expect(errorOf({ pCRT }, 1.5)).toBeLessThan(0.05);
    const offsets = [5, 8, 11].map((time) => {
      const i = times.findIndex((each) => each >= time - 1e-6);
      return [tracking.x[i] - shake(time)[0], tracking.y[i] - shake(time)[1]];
    });
    for (const offset of offsets) expect(distance(offset, offsets[0])).toBeLessThan(0.5);
  });

  testWithFfmpeg('on skin with only background around it says so', async () => {
    function* inCloth() {
      for (const frame of phoneFrames({ rate: 10 })) {
        frame.data.forEach((_, i) => {
          const pixel = Math.floor(i / 3);
          if (distance([pixel % WIDTH, pixel / WIDTH], [150, 92]) > 28) frame.data[i] = [60, 90, 140][i % 3];
        });
        yield frame;
      }
    }
    const result = await crt.fromFrames(inCloth(), { ...options, correct: true });
    expect([errorOf(result, 1.5) < 0.1, codes(result)]).toEqual([true, ['NO_REFERENCE_SKIN']]);
  });

  testWithFfmpeg('that leaves no skin around it is not corrected', async () => {
    const result = await crt
      .fromFrames(phoneFrames({ rate: 10 }), { roi: 'all', method: 'stable', correct: true })
      .catch((error) => error.details);
    expect([codes(result).includes('NOT_CORRECTED'), result.raw]).toEqual([true, undefined]);
  });
});

describe('the file', () => {
  testWithFfmpeg('in slow motion is timed by the rate that it states, or that is given', async () => {
    const more = ['-movflags', 'use_metadata_tags', '-metadata', 'com.android.capture.fps=60.000000'];
    const path = await phoneClip({ rate: 60, seconds: 10 }, { playedAt: 15, more });
    const stated = await crt.fromVideo(path, AUTO);
    expect([errorOf(stated, 1.5) < 0.1, codes(stated), stated.fps]).toEqual([true, ['SLOW_MOTION'], 60]);
    const { stdout } = await physiolens('crt', path, ...'--roi auto --method stable --fps 60 --json'.split(' '));
    expect(JSON.parse(stdout)).toMatchObject({ pCRT: expect.closeTo(stated.pCRT, 2), warnings: [] });
  });

  testWithFfmpeg('that is a folder of pictures needs its rate, and keeps the gap of a missing one', async () => {
    const folder = scratchFolder();
    execFileSync('ffmpeg', [
      '-v',
      'error',
      '-i',
      await phoneClip({ rate: 10 }, { quality: '-crf 0' }),
      join(folder, 'f%d.bmp'),
    ]);
    for (const number of [46, 47, 48, 49]) rmSync(join(folder, `f${number}.bmp`));
    await expectError(crt.fromVideo(folder, AUTO), 'INVALID_INPUT', /Give fps \(--fps\)/);
    const { stdout } = await physiolens('crt', folder, ...'--roi auto --method stable --fps 10 --json'.split(' '));
    const result = JSON.parse(stdout);
    expect(errorOf(result, 1.5)).toBeLessThan(0.05);
    expect(codes(result)).not.toContain('FRAME_RATE_ASSUMED');
  });

  testWithFfmpeg('whose encoder skips slow changes is named as the cause', async () => {
    const result = await crt.fromVideo(await phoneClip({}, { quality: '-crf 26' }), AUTO);
    expect(codes(result)).toContain('ENCODER_SKIPS');
    expect([result.interval[0] < 1.5, result.interval[1] > 1.5]).toEqual([true, true]);
  });
});
