import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import webpack from 'webpack';
import { crt } from '../../../ts/index.js';
import { buttonOf, drag, visit } from './support/chromium.js';
import { run, serve, site } from './support/site.js';

const PAGES = ['fit', 'everything'];
const CLIP = 'examples/refill.mp4';
const html = (script, head = '') =>
  `<!doctype html><link rel="icon" href="data:,">${head}<script type="module" src="${script}"></script>`;

/** A folder in the user's project, with a script and a page for each of `PAGES`. */
function project(name, scriptOf = (page) => `./${page}.js`, head = '') {
  const root = join(site.folder, name);
  cpSync('tests/hosts/browser/pages', root, { recursive: true });
  for (const page of PAGES) writeFileSync(join(root, `${page}.html`), html(scriptOf(page), head));
  return root;
}

/** Each names its inputs and outputs, and configures nothing else. */
const BUNDLERS = {
  async esbuild() {
    const root = project('esbuild', (page) => `./out/${page}.js`);
    const options = { bundle: true, minify: true, splitting: true, format: 'esm', outdir: 'out', absWorkingDir: root };
    for (const page of PAGES)
      expect((await esbuild.build({ ...options, entryPoints: [`${page}.js`] })).warnings).toEqual([]);
    return serve(root);
  },
  async 'Vite build'() {
    const root = project('vite-build');
    const input = PAGES.map((page) => join(root, `${page}.html`));
    await vite.build({
      root,
      configFile: false,
      logLevel: 'error',
      build: { rollupOptions: { input }, reportCompressedSize: false },
    });
    return serve(join(root, 'dist'));
  },
  async 'Vite dev'() {
    const server = await vite.createServer({
      root: project('vite-dev'),
      configFile: false,
      logLevel: 'error',
      server: { host: '127.0.0.1', port: 0 },
    });
    onTestFinished(() => server.close());
    return (await server.listen()).resolvedUrls.local[0];
  },
  async webpack() {
    const context = project('webpack', (page) => `./dist/${page}.js`);
    // Minifying is webpack's slowest step by far, and only the page whose size counts gets it.
    const configs = PAGES.map((page) => ({
      context,
      mode: 'production',
      entry: { [page]: `./${page}.js` },
      output: { path: join(context, 'dist'), chunkFilename: `${page}-[id].js`, publicPath: '/dist/' },
      optimization: { minimize: page === 'fit' },
    }));
    const stats = await new Promise((done, fail) =>
      webpack(configs, (error, result) => (error ? fail(error) : done(result))),
    );
    const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
    expect([...errors, ...warnings.filter(({ message }) => !/size limit|performance rec/.test(message))]).toEqual([]);
    return serve(context);
  },
  'a script tag'() {
    const imports = {
      physiolens: './lib/physiolens.js',
      'physiolens/ui': './lib/ui.js',
      'physiolens/worker': './lib/worker.js',
    };
    const root = project('script-tag', undefined, `<script type="importmap">${JSON.stringify({ imports })}</script>`);
    // Nothing shakes out the other namespaces here, so a small page imports the one that it needs.
    writeFileSync(
      join(root, 'fit.js'),
      readFileSync(join(root, 'fit.js'), 'utf8').replace("{ crt } from 'physiolens'", "* as crt from './lib/crt.js'"),
    );
    cpSync(join(site.folder, 'node_modules/physiolens/dist/browser'), join(root, 'lib'), { recursive: true });
    return serve(root);
  },
};

/** What the page that calls `crt.fit` may download. */
const MOST_BYTES = { esbuild: 141_000, 'Vite build': 103_000, webpack: 103_000, 'a script tag': 150_000 };

describe('the packed package', () => {
  test.for(Object.keys(BUNDLERS))('works with %s', { timeout: 400_000 }, async (name, { annotate }) => {
    const url = await BUNDLERS[name]();
    const sizes = [];
    const weigh = (page) =>
      page.on('response', (response) => sizes.push(response.body().then((body) => gzipSync(body).length)));
    const small = await visit(`${url}fit.html`, { before: name === 'Vite dev' ? undefined : weigh });
    expect(await small.evaluate('outcome')).toBeCloseTo(2, 6);
    if (name !== 'Vite dev') {
      const bytes = (await Promise.all(sizes)).reduce((a, b) => a + b);
      await annotate(`crt.fit downloads ${bytes} bytes gzipped`);
      expect(bytes).toBeGreaterThan(gzipSync(readFileSync('wasm/core.wasm')).length);
      expect(bytes).toBeLessThan(MOST_BYTES[name]);
    }

    const page = await visit(`${url}everything.html`);
    const { pCRT } = await crt.fromVideo(CLIP, { roi: [64, 44, 32, 32] });
    const outcome = await page.evaluate(
      (bytes) => globalThis.useEverything(new Blob([bytes])),
      new Uint8Array(readFileSync(CLIP)),
    );
    expect(outcome).toEqual({
      decoder: 'webcodecs',
      pCRT,
      inWorker: pCRT,
      framesSearched: 6,
      plot: '<svg',
      element: true,
    });
    expect(await page.evaluate('crossOriginIsolated')).toBe(false);
  });

  test('imports on a server, elements included', () => {
    const program = `(await import('physiolens/ui')).defineElements(); console.log(await (await import('physiolens')).capture.listCameras().catch((error) => error.code))`;
    expect(run(site.folder, 'node', '--input-type=module', '-e', program).trim()).toBe('UNSUPPORTED_ENVIRONMENT');
  });
});

describe('the examples', () => {
  /** The clip was rendered with a time constant of 1.6 s. */
  async function measureOn(url) {
    const page = await visit(url);
    await page.locator('input[type=file]').setInputFiles(CLIP);
    await drag(page, page.locator('.picker'), [0.4, 0.37], [0.6, 0.63]);
    await buttonOf(page, 'Measure region').click();
    await page.locator('output', { hasText: /\d/ }).waitFor();
    const { pCRT } = await crt.fromVideo(CLIP, { roi: [64, 44, 32, 32], method: 'stable', correct: true });
    expect(Math.abs(pCRT / 1.6 - 1)).toBeLessThan(0.05);
    expect(await page.locator('output').textContent()).toBe(`${pCRT.toFixed(1)} s`);
    return page;
  }

  test('script tag', async () => {
    const [root, browser] = [join(site.folder, 'example-tag'), 'node_modules/physiolens/dist/browser'];
    cpSync('examples/script-tag', root, { recursive: true });
    cpSync(join(site.folder, browser), join(root, browser), { recursive: true });
    await measureOn(await serve(root));
  });

  test('Vite with React, styled by a CSS variable', async () => {
    const root = join(site.folder, 'example-react');
    cpSync('examples/vite-react', root, { recursive: true });
    // The package itself is found in the project above.
    const { physiolens, ...dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).dependencies;
    expect(physiolens).toBeDefined();
    writeFileSync(join(root, 'package.json'), JSON.stringify({ type: 'module', dependencies }));
    run(root, 'npm', 'install', '--prefer-offline', '--no-audit');
    await vite.build({ root, configFile: false, logLevel: 'error', build: { reportCompressedSize: false } });
    const page = await measureOn(await serve(join(root, 'dist')));
    expect(await buttonOf(page, 'Measure region').evaluate((button) => getComputedStyle(button).backgroundColor)).toBe(
      'rgb(0, 105, 92)',
    );
  });

  test('Node, which exits with its worker idle', () => {
    mkdirSync(join(site.folder, 'example-node'));
    cpSync('examples/node', join(site.folder, 'example-node'), { recursive: true });
    expect(run(site.folder, 'node', 'example-node/measure.mjs', resolve(CLIP), '64,44,32,32')).toMatch(
      /^pCRT 1\.6 s, 95% interval/,
    );
  });
});
