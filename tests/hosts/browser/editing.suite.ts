// The player's keys, edits, drops, and that no work is lost.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { crt, neon, video } from '../../../ts/index.js';
import { below, writeFolder } from '../../support/recordings.js';
import { scratchFolder } from '../../support/scratch.js';
import { lookingRecording, studyProject } from '../../support/study-project.js';
import {
  buttonOf,
  downloaded,
  drop,
  expectAccessible,
  isFocused,
  reload,
  visit,
  visitApp,
} from './support/chromium.js';
import { gazeAt, numberedRecording, partName } from './support/numbered-recording.js';
import { site } from './support/site.js';

const frameShown = (page, index) => page.getByText(`frame ${index} /`).waitFor();

async function type(page, label, text) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

function zipOf(name, files) {
  const path = join(scratchFolder(), name);
  writeFileSync(
    path,
    zipSync(Object.fromEntries(Object.entries(files).map(([file, text]) => [file, Buffer.from(text)]))),
  );
  return path;
}

describe('the app', () => {
  test('plays by keys, edits a recording, and saves the edits and the video', { timeout: 300_000 }, async () => {
    const files = numberedRecording();
    const info = JSON.stringify({ ...JSON.parse(files['info.json']), duration: 30e9 });
    const exact = info.replace(/"start_time":\d+/, /"start_time": ?\d+/.exec(files['info.json'])[0]);
    const eyes = {
      'Neon Sensor Module v1 ps1.mp4': files[partName(1)],
      'Neon Sensor Module v1 ps1.time': files[partName(1).replace('mp4', 'time')],
    };
    const folder = writeFolder({ ...files, ...eyes, 'info.json': exact });
    const page = await visitApp();
    await drop(page, join(folder, partName(1)));
    await page.getByText(/is an eye tracker's video/).waitFor();
    await drop(page, folder);
    await frameShown(page, 0);
    await page.getByLabel('The eyes').waitFor();

    for (const [key, frame] of [
      ['ArrowRight', 1],
      ['Shift+ArrowRight', 26],
      ['ArrowLeft', 25],
    ]) {
      await page.keyboard.press(key);
      await frameShown(page, frame);
    }
    const lastTick = () => page.locator('physiolens-recording .chart text').last().textContent().then(parseFloat);
    expect(await lastTick()).toBeGreaterThan(20);
    for (let i = 0; i < 3; i++) await page.keyboard.press('+');
    await expect.poll(lastTick, { timeout: 20_000 }).toBeLessThan(5);

    await buttonOf(page, 'Begin here').click();
    await type(page, 'Ends at (s)', '2');
    await buttonOf(page, 'Add an event here').click();
    await page.keyboard.type('go');
    await page.keyboard.press('Tab');
    await page.keyboard.type('1.5');
    await page.keyboard.press('Tab');
    expect(await isFocused(buttonOf(page, 'Move go here'))).toBe(true);
    await type(page, 'Right (px)', '7');
    await type(page, 'Down (px)', '-99');
    await buttonOf(page, 'Undo').click();
    await reload(page);
    await frameShown(page, 25);
    await page.getByRole('heading', { name: 'The part to analyse', level: 2 }).waitFor();

    await using edited = await neon.open(folder, { edits: await downloaded(page, 'Save the edits') });
    const [gaze, { timestamps }] = [await edited.gaze(), await edited.sceneFrames()];
    expect((await edited.events()).toRows()).toMatchObject([
      { name: 'go', 'timestamp [ns]': timestamps[0] + 1_500_000_000n },
    ]);
    // Four samples lie round each frame, and the part is from frame 25 to frame 50.
    expect(gaze.length).toBe(100);
    expect(gaze.toRows()[0]).toMatchObject({ 'gaze x [px]': gazeAt(25)[0] + 7, 'gaze y [px]': gazeAt(25)[1] });
    // The angles may differ in their last bit, as each engine has its own trigonometry.
    const nearly = (value) => (typeof value === 'number' && value % 1 ? expect.closeTo(value, 10) : value);
    const rowsIn = async (csv) => (await neon.openTable(csv)).toRows();
    expect(await rowsIn(await downloaded(page, 'Gaze CSV'))).toEqual(
      (await rowsIn(Buffer.from(gaze.toCsv()))).map((row) =>
        Object.fromEntries(Object.entries(row).map(([name, value]) => [name, nearly(value)])),
      ),
    );

    await using clip = await video.open(await downloaded(page, 'Save this video'));
    expect(clip.frameCount).toBe(26);
    const [x, y] = gazeAt(30);
    const ring = await (await clip.frame(5)).mean([x + 7 + 5, y - 1, 2, 2]);
    expect(ring.r - ring.g).toBeGreaterThan(60);

    await page.getByLabel('Speed').selectOption('8×');
    await page.getByLabel('Frame', { exact: true }).press('Space');
    await frameShown(page, 149);
  });

  test('takes each dropped file for what it is, and asks before it loses work', { timeout: 300_000 }, async () => {
    const zips = ['ann', 'bob'].map((name) => zipOf(`${name}.zip`, below(name, lookingRecording(name, 'LLLRLLLL'))));
    const others = writeFolder({
      ...studyProject(),
      'groups.csv': 'recording,side\nann,a\nbob,b\n',
      'bad.zip': 'No zip.',
    });
    const page = await visitApp();
    await expectAccessible(page, 'welcome');
    await drop(page, join(others, 'areas.csv'));
    await page.getByText('areas.csv goes with recordings').waitFor();
    await drop(page, ...zips, join(others, 'areas.csv'), join(others, 'groups.csv'));
    await page.getByLabel('Areas are on').selectOption('scene');
    await type(page, 'Name of area 1', 'west');
    await page.getByRole('cell', { name: 'west' }).waitFor();
    await page.getByLabel('Group by').selectOption('side');
    await type(page, 'Trials begin at the event', 'show A');
    await type(page, 'and end at the event', 'hide');
    await buttonOf(page, 'bob').click();
    await page.getByLabel('Name of event 2').waitFor();
    await type(page, 'Time of event 2 (s)', '1');
    await buttonOf(page, 'Run the study').click();
    const means = (await neon.openTable(await downloaded(page, 'Group means CSV'))).toRows();
    // Of the fixations on the left, three begin before ann's trial ends, and two before bob's.
    expect(means.filter(({ aoi }) => aoi === 'west').map((row) => row['mean fixation count'])).toEqual([3, 2]);

    await drop(page, join(others, 'bad.zip'));
    await page.getByText(/bad.zip is neither/).waitFor();
    await drop(page, join(others, 'project'));
    await page.getByText('You have not saved the areas and the edits.').waitFor();
    await expectAccessible(page, 'asking');
    await page.keyboard.press('Enter');
    expect(await page.getByLabel('Name of area 1').inputValue()).toBe('west');

    const second = await page.context().newPage();
    await second.goto(site.appUrl);
    await second.getByText(/The app is open in another tab/).waitFor();
    await second.close();

    await buttonOf(page, 'Clear stored work').click();
    await buttonOf(page, 'Discard').click();
    await buttonOf(page, 'Try a generated recording').waitFor();
    await page.getByText('Your work is kept in this browser.').waitFor();
    const count = await page.evaluate(async () => {
      const settled = (request) => new Promise((done) => (request.onsuccess = () => done(request.result)));
      return settled((await settled(indexedDB.open('physiolens'))).transaction('parts').objectStore('parts').count());
    });
    expect(count).toBe(0);
  });

  /** A page of the app's origin, whose database has this version and these parts. */
  async function appWithStore(version, parts) {
    const page = await visit(`${site.appUrl}THIRD-PARTY-NOTICES.md`);
    const write = ([version, parts]) =>
      new Promise((done) => {
        const request = indexedDB.open('physiolens', version);
        request.onupgradeneeded = () => {
          const store = request.result.createObjectStore('parts');
          for (const [key, value] of parts) store.put(value, key);
        };
        request.onsuccess = () => done(request.result.close());
      });
    await page.evaluate(write, [version, parts]);
    await page.goto(site.appUrl);
    return page;
  }

  test('shows the refills in a store of format 1', async () => {
    const text = readFileSync('tests/fixtures/saved/app-store/version-1-refill.json', 'utf8');
    const page = await appWithStore(
      1,
      JSON.parse(text, (_, value) => (value?.float64 ? Float64Array.from(value.float64) : value)),
    );
    await page.locator('.value', { hasText: '1.25 s' }).waitFor();
    await page.getByRole('cell', { name: 'No press was found in arm.mp4.' }).waitFor();
    expect((await crt.load(await downloaded(page, 'pyCRT archive'))).roi).toEqual([10, 10, 20, 20]);
    await buttonOf(page, 'arm.mp4').click();
    await page.getByText('The browser has no copy of arm.mp4.').waitFor();
  });

  test('goes on from a store of format 1 that has no copy of the files, and leaves a later one alone', async () => {
    const folder = 'tests/fixtures/saved/app-store';
    const page = await appWithStore(1, JSON.parse(readFileSync(`${folder}/version-1.json`, 'utf8')));
    await page.getByText('Your work on walk is kept').waitFor();
    await drop(page, `${folder}/walk`);
    expect(await page.getByLabel('Name of area 1').inputValue()).toBe('door');
    expect(await page.getByLabel('Name of event 1').inputValue()).toBe('enters');
    expect(await page.getByLabel('Right (px)').inputValue()).toBe('12');
    await (await appWithStore(2, [])).getByText(/A later version of the app has stored work here/).waitFor();
  });
});
