import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { CHROMIUM } from '../../../support/outside-tools.js';
import { site } from './site.js';

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
/** Generous, for a busy machine. Nothing here measures wall time. */
const PATIENCE_MS = 100_000;

export const launch = (...flags) => chromium.launch({ executablePath: CHROMIUM, args: [...FLAGS, ...flags] });

let shared;
afterAll(async () => (await shared)?.close());

/** A page until the current test ends. The test fails if the page throws, or asks another origin for anything. */
export async function visit(url, { browser = undefined, before = undefined, ...options } = {}) {
  const context = await (browser ?? (await (shared ??= launch()))).newContext({
    viewport: { width: 1200, height: 900 },
    ...options,
  });
  context.setDefaultTimeout(PATIENCE_MS);
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  context.on(
    'request',
    (request) =>
      /^data:/.test(request.url()) ||
      new URL(request.url()).origin === new URL(url).origin ||
      faults.push(request.url()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await before?.(page);
  await page.goto(url);
  return page;
}

export const visitApp = (options?) => visit(site.appUrl, options);

/** The app's page, with the package as `lib`, `physiolens/worker` as `threads`, and `paths` as `files`. */
export async function visitLibrary(paths = [], options?) {
  const page = await visitApp(options);
  // As text, because vitest rewrites the imports in a function.
  await page.evaluate(
    `Promise.all([import('./physiolens.js'), import('./worker.js')]).then(([lib, threads]) => void Object.assign(window, { lib, threads }))`,
  );
  const input = await page.evaluateHandle(() =>
    document.body.appendChild(Object.assign(document.createElement('input'), { type: 'file', multiple: true })),
  );
  await input.setInputFiles(paths);
  await input.evaluate((element) => void (window.files = [...element.files]));
  return page;
}

/** Drops files or folders on a page, as the desktop does. */
export async function drop(page, ...paths) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: paths.map((path) => resolve(path)), dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 200, y: 300, data });
}

/** Drags across an element, between two points given as shares of its width and height. */
export async function drag(page, element, from, to) {
  await element.scrollIntoViewIfNeeded();
  const box = await element.boundingBox();
  const at = ([x, y]) => [box.x + x * box.width, box.y + y * box.height];
  await page.mouse.move(...at(from));
  await page.mouse.down();
  await page.mouse.move(...at(to), { steps: 3 });
  await page.mouse.up();
}

export const buttonOf = (page, name) => page.getByRole('button', { name, exact: true });

export async function downloaded(page, label) {
  const [download] = await Promise.all([page.waitForEvent('download'), buttonOf(page, label).click()]);
  return readFileSync(await download.path());
}

/** The result that the CRT panel shows, once it has one. */
export async function panelResult(page) {
  await page.locator('.value, .error').first().waitFor();
  expect(await page.locator('.error').allTextContents()).toEqual([]);
  return page.locator('physiolens-crt').evaluate(({ result }) => ({
    ...result,
    times: [...result.times],
    intensities: [...result.intensities.g],
    window: null,
  }));
}

/** For looking at: set PHYSIOLENS_SCREENSHOTS to a folder. */
export async function screenshot(page, name) {
  const folder = process.env.PHYSIOLENS_SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
}
