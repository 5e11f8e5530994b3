import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { HOSTS } from '../../../support/hosts.js';
import { CHROMIUM, FIREFOX } from '../../../support/outside-tools.js';
import { engine } from './engine.js';
import { site } from './site.js';

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
/** Beyond what Playwright turns off. With no name resolution, only the test's own servers can be reached. */
const FIREFOX_PREFERENCES = {
  'app.normandy.enabled': false,
  'app.update.auto': false,
  'browser.region.network.url': '',
  'browser.region.update.enabled': false,
  'dom.push.connection.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'media.autoplay.default': 0,
  'network.captive-portal-service.enabled': false,
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.trr.mode': 5,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'toolkit.telemetry.enabled': false,
  'toolkit.telemetry.unified': false,
};
/** Generous, for a busy machine. Nothing here measures wall time. */
const PATIENCE_MS = 100_000;

export const launch = (...flags) => chromium.launch({ executablePath: CHROMIUM, args: [...FLAGS, ...flags] });

/** The system's own Firefox, over WebDriver BiDi. It obeys the settings server's preference only with this variable. */
const launchFirefox = () =>
  createRequire(import.meta.url)(join(HOSTS, 'playwright-core')).firefox.launch({
    channel: 'moz-firefox',
    executablePath: FIREFOX,
    firefoxUserPrefs: FIREFOX_PREFERENCES,
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' },
  });

let shared;
afterAll(async () => (await shared)?.close());

/**
 * A page until the current test ends. The test fails if the page throws, or asks anything of an origin that
 * is neither its own nor among `origins`.
 */
export async function visit(
  url,
  { browser = undefined, before = undefined, origins = [], tolerated = undefined, ...options } = {},
) {
  const context = await (browser ?? (await (shared ??= engine.isFirefox ? launchFirefox() : launch()))).newContext({
    viewport: { width: 1200, height: 900 },
    ...options,
  });
  context.setDefaultTimeout(PATIENCE_MS);
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', (error) => tolerated?.test(error.message) || faults.push(error.message));
  context.on(
    'request',
    (request) =>
      /^data:/.test(request.url()) ||
      [url, ...origins].some((known) => new URL(known).origin === new URL(request.url()).origin) ||
      faults.push(request.url()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults, faults.join()).toEqual([]);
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
  await pick(page, paths);
  return page;
}

/** Files from an input, as `window.files`. */
async function pick(page, paths) {
  const input = await page.evaluateHandle(() =>
    document.body.appendChild(Object.assign(document.createElement('input'), { type: 'file', multiple: true })),
  );
  await input.setInputFiles(paths);
  await input.evaluate((element) => {
    window.files = [...element.files];
    element.remove();
  });
}

/** Firefox cannot be told to drop, so it is sent the event. That has no folders. */
async function dropByEvent(page, paths) {
  await pick(page, paths);
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    for (const file of files) dataTransfer.items.add(file);
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  });
}

/** Drops files or folders on a page, as the desktop does. */
export async function drop(page, ...paths) {
  if (engine.isFirefox) return dropByEvent(page, paths);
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

/** Firefox does not tell its driver of a download, so the file is taken as the page offers it. */
async function offered(page, label) {
  await page.evaluate(() => {
    const create = (window.createUrl ??= URL.createObjectURL);
    window.offered = new Promise((take) => {
      let last;
      URL.createObjectURL = (blob) => create((last = blob));
      HTMLAnchorElement.prototype.click = () => take(last);
    });
  });
  await buttonOf(page, label).click();
  return Buffer.from(await page.evaluate(async () => [...new Uint8Array(await (await window.offered).arrayBuffer())]));
}

export async function downloaded(page, label) {
  if (engine.isFirefox) return offered(page, label);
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
    raw: null,
    tracking: null,
    corrected: result.raw !== undefined,
  }));
}

/** Reloads the app, once it says that it has kept its work. */
export async function reload(page) {
  await page.getByText('Your work is kept in this browser.').waitFor();
  await page.reload();
}

/** Whether a control has the focus, also within an element. */
export const isFocused = (control) => control.evaluate((element) => element.getRootNode().activeElement === element);

/** Fails if axe-core finds anything or the page is wider than its window: light and wide, then dark on a phone. */
export async function expectAccessible(page, name) {
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
  const usual = page.viewportSize();
  for (const [colorScheme, size] of [
    ['dark', { width: 390, height: 800 }],
    ['light', usual],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize(size);
    const found = await page.evaluate(async () => {
      for (let i = 0; i < 2; i++) await new Promise(requestAnimationFrame);
      const { violations } = await axe.run({ resultTypes: ['violations'], preload: false });
      return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`));
    });
    await screenshot(page, `${name}-${colorScheme}`);
    expect(found).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(size.width);
  }
}

/** For looking at: set PHYSIOLENS_SCREENSHOTS to a folder. */
export async function screenshot(page, name) {
  const folder = process.env.PHYSIOLENS_SCREENSHOTS;
  if (folder && !engine.isFirefox) await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
}
