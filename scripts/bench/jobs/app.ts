import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { serveApp } from '../../../ts/hosts/cli/app/server.js';
import { mainThreadTasks } from '../../main-thread-tasks.js';
import { minuteClip } from '../clips.js';
import { START, writeCloudRecording } from '../cloud-recording.js';
import { formatMs, generated, type Row } from '../measure.js';

const HOUR_MS = 3_600_000;
const LONGEST_TASK_MS = 100;

/** An hour with gaze, pupils, a small scene video, three fixations a second, a blink every four and an event a minute. */
async function writeHour(folder: string): Promise<void> {
  await writeCloudRecording(folder, 1, ['gaze', 'eyeStates']);
  const stamp = (ms: number): bigint => START + BigInt(Math.round(1e6 * ms));
  const write = (name: string, header: string, everyMs: number, cells: (ms: number, id: number) => unknown[]): void => {
    const rows = Array.from({ length: Math.round(HOUR_MS / everyMs) }, (_, i) => cells(i * everyMs, i + 1).join());
    writeFileSync(join(folder, name), [header, ...rows, ''].join('\n'));
  };
  const span = 'start timestamp [ns],end timestamp [ns],duration [ms]';
  const lasting = (length: number) => (ms: number, id: number) => [id, stamp(ms), stamp(ms + length), length];
  const fixation = (ms: number, id: number): unknown[] => [...lasting(250)(ms, id), (37 * id) % 320, (53 * id) % 180];
  write('fixations.csv', `fixation id,${span},fixation x [px],fixation y [px]`, 333, fixation);
  write('blinks.csv', `blink id,${span}`, 4000, lasting(200));
  write('events.csv', 'timestamp [ns],name,type', 60_000, (ms, id) => [stamp(ms), `trial ${id}`, 'recording']);
  write('world_timestamps.csv', 'timestamp [ns]', 1000 / 30, (ms) => [stamp(ms)]);
  const looped = ['-v', 'error', '-stream_loop', '59', '-i', await minuteClip(), '-c', 'copy'];
  execFileSync('ffmpeg', [...looped, join(folder, 'scene.mp4')]);
}

/** Drags from end to end at each of twelve steps of zoom. */
async function scrubAndZoom(page: Page, box: { x: number; y: number; width: number; height: number }): Promise<void> {
  const at = (share: number): [number, number] => [box.x + share * box.width, box.y + box.height / 2];
  for (let step = 0; step < 12; step++) {
    await page.mouse.move(...at(0.15));
    await page.mouse.down();
    await page.mouse.move(...at(0.95), { steps: 20 });
    await page.mouse.up();
    await page.keyboard.press(step < 8 ? '+' : '-');
  }
}

export default async function app(): Promise<Row[]> {
  const folder = await generated('app-1h', writeHour);
  const { server, url } = await serveApp('dist/browser', 0);
  const browser = await chromium.launch({ executablePath: process.env.PHYSIOLENS_CHROMIUM ?? '/usr/bin/chromium' });
  try {
    const page = await browser.newPage({ viewport: { width: 1400, height: 1200 } });
    page.setDefaultTimeout(300_000);
    await page.goto(url);
    await page.getByRole('button', { name: 'Eye tracking' }).click();
    await page.locator('physiolens-recording input[webkitdirectory]').setInputFiles(folder);
    await page.getByText('frame 0 /').waitFor();
    await page.getByText('Your work is kept in this browser.').waitFor();
    const chart = page.locator('physiolens-recording .chart');
    await chart.scrollIntoViewIfNeeded();
    const box = await chart.boundingBox();
    if (!box) throw new Error('The timeline is not on show.');
    const tasks = await mainThreadTasks(page, () => scrubAndZoom(page, box));
    const frame = await page.getByLabel('Frame', { exact: true }).inputValue();
    if (Number(frame) === 0) throw new Error('Scrubbing did not move the video.');
    const longest = tasks.reduce((most, ms) => Math.max(most, ms));
    return [
      {
        job: "The longest task on the app's main thread, while an hour's timeline is scrubbed and zoomed",
        ours: formatMs(longest),
        baseline: '',
        result: `of ${tasks.length} tasks`,
        targets: [{ text: `≤ ${LONGEST_TASK_MS} ms`, met: longest <= LONGEST_TASK_MS }],
      },
    ];
  } finally {
    await browser.close();
    server.close();
  }
}
