// Makes dist/browser: the package as ES modules that need no bundler, and the app, which shares their chunks.
import { copyFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build, type BuildOptions } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };

/** Bundles dist/lib as a user's bundler would, without this project's own path mappings. */
export const FOR_BROWSERS = {
  tsconfigRaw: {},
  bundle: true,
  minify: true,
  metafile: true,
  target: 'es2022',
} as const satisfies BuildOptions;

/** The licence of every npm package that one of these files belongs to. */
function licencesOf(files: readonly string[]): string {
  const folders = new Set(files.flatMap((file) => /^[^(]*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8')) as Record<
      string,
      string
    >;
    const texts = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
    return [
      `${name} ${version} (${license}), https://www.npmjs.com/package/${name}`,
      ...texts.map((file) => readFileSync(`${folder}/${file}`, 'utf8')),
    ].join('\n\n');
  });
  return notices.join(`\n${'-'.repeat(80)}\n`);
}

/** `inWorkers` are the files that went into the workers' scripts. */
export async function buildBrowserFolder(inWorkers: readonly string[]): Promise<void> {
  const entries = Object.entries(manifest.exports).flatMap(([name, target]) =>
    typeof target === 'string' ? [] : [{ in: target.default, out: name === '.' ? 'physiolens' : name.slice(2) }],
  );
  const { metafile } = await build({
    ...FOR_BROWSERS,
    entryPoints: [...entries, { in: 'dist/lib/hosts/app/main.js', out: 'app' }],
    outdir: 'dist/browser',
    chunkNames: 'chunks/[name]-[hash]',
    splitting: true,
    format: 'esm',
  });
  for (const file of ['index.html', 'app.css', 'icon.svg'])
    copyFileSync(`ts/hosts/app/${file}`, `dist/browser/${file}`);
  copyFileSync('THIRD-PARTY-NOTICES.md', 'dist/browser/THIRD-PARTY-NOTICES.md');
  cpSync('licenses', 'dist/browser/licenses', { recursive: true });
  copyFileSync('LICENSE', 'dist/browser/licenses/physiolens.txt');
  writeFileSync('dist/browser/licenses/npm-packages.txt', licencesOf([...inWorkers, ...Object.keys(metafile.inputs)]));
}
