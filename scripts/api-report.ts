// check | write: api/ lists the public API, so that no change to it goes unseen. It reads dist/, so build first.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel, ExtractorMessageCategory } from '@microsoft/api-extractor';
import manifest from '../package.json' with { type: 'json' };
import { COMMANDS } from '../ts/hosts/cli/commands.js';
import { WARNING_CODES, WARNINGS_BY_SUBJECT } from '../ts/runtime/warnings/registry.js';
import type { WarningEntry } from '../ts/runtime/warnings/entry.js';

const DRAFTS = resolve('build/api');

/** The declarations of every subpath, with the types that they mention. */
function libraryReport(): string {
  const subpaths = Object.entries(manifest.exports).flatMap(([path, target]) =>
    typeof target === 'string' ? [] : [`export * as ${path.slice(2) || 'main'}Entry from '../../${target.default}';`],
  );
  writeFileSync(`${DRAFTS}/subpaths.d.ts`, subpaths.join('\n'));
  const silent = { default: { logLevel: ExtractorLogLevel.None } };
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: `${DRAFTS}/subpaths.d.ts`,
      compiler: {
        overrideTsconfig: {
          compilerOptions: {
            module: 'NodeNext',
            lib: ['ES2023', 'ESNext.Disposable', 'DOM'],
            target: 'ES2022',
            strict: true,
            types: [],
          },
          files: [`${DRAFTS}/subpaths.d.ts`],
        },
      },
      apiReport: { enabled: true, reportFolder: DRAFTS, reportTempFolder: DRAFTS, includeForgottenExports: true },
      messages: {
        compilerMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } },
        extractorMessageReporting: silent,
        tsdocMessageReporting: silent,
      },
      newlineKind: 'lf',
    },
  });
  const { errorCount } = Extractor.invoke(config, {
    localBuild: true,
    messageCallback: (message) => void (message.handled = message.category !== ExtractorMessageCategory.Compiler),
  });
  if (errorCount > 0) throw new Error('The declarations in dist/ do not pass the type checker on their own.');
  // Whether a member has a comment is no part of the API.
  return readFileSync(`${DRAFTS}/physiolens.api.md`, 'utf8').replace(/^ *\/\/ (@public|\(undocumented\)).*\n/gm, '');
}

async function commandReport(): Promise<string> {
  const lines: string[] = [];
  for (const [name, entry] of Object.entries(COMMANDS)) {
    const { usage, flags } = await entry.load();
    lines.push(`physiolens ${name} ${usage}`);
    for (const [flag, { value = '' }] of Object.entries(flags)) lines.push(`  --${flag} ${value}`.trimEnd());
  }
  return `${lines.join('\n')}\n`;
}

/** A meaning may be reworded, so it is no part of the report. */
function warningReport(): string {
  const lines = Object.entries(WARNING_CODES).map(([code, { survivesRefit }]) =>
    survivesRefit ? `${code} (survives a new fit)` : code,
  );
  return `${lines.sort().join('\n')}\n`;
}

/** The page of the reference that lists the codes. typedoc.json takes it from the drafts. */
function warningPage(): string {
  const sections = Object.entries(WARNINGS_BY_SUBJECT).flatMap(([subject, table]) => [
    `\n## ${subject}\n`,
    '| Code | Meaning | Survives a new fit |',
    '| --- | --- | --- |',
    ...Object.entries<WarningEntry>(table).map(
      ([code, { meaning, survivesRefit }]) => `| \`${code}\` | ${meaning} | ${survivesRefit ? 'Yes' : 'No'} |`,
    ),
  ]);
  const introduction =
    'A warning that survives a new fit is about the file, the camera or the frames, and is carried over when saved ' +
    'data are fitted again. Programs find this list in `WARNING_CODES`.';
  return ['# Warning codes\n', introduction, ...sections, ''].join('\n');
}

mkdirSync(DRAFTS, { recursive: true });
writeFileSync(`${DRAFTS}/warning-codes.md`, warningPage());
for (const [name, report] of [
  ['library.md', libraryReport()],
  ['commands.txt', await commandReport()],
  ['warnings.txt', warningReport()],
]) {
  if (process.argv[2] === 'write') writeFileSync(`api/${name}`, report);
  else if (readFileSync(`api/${name}`, 'utf8') !== report) {
    writeFileSync(`${DRAFTS}/${name}`, report);
    console.error(
      `The public API has changed: compare api/${name} with build/api/${name}.\n` +
        `If every program that worked still works, run "npm run api" and commit the result.`,
    );
    process.exitCode = 1;
  }
}
