import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { mergeWarnings } from '../../ts/runtime/warnings.js';
import { survivesRefit, WARNING_CODES, WARNINGS_BY_SUBJECT } from '../../ts/runtime/warnings/registry.js';

/** The TypeScript files under a folder, without their comments. */
function sourcesIn(folder, skipped) {
  return readdirSync(folder, { recursive: true })
    .map((name) => `${folder}/${name}`.replaceAll('\\', '/'))
    .filter((path) => path.endsWith('.ts') && !path.startsWith(skipped))
    .map((path) => ({ path, text: readFileSync(path, 'utf8').replace(/\/\*\*[^]*?\*\/|(?<=^|\s)\/\/.*/g, '') }));
}

/** The strings that are written like a code: words joined by underscores, or one word where a code goes. */
function codesIn(text) {
  const joined = text.matchAll(/['"`]([A-Z]+(?:_[A-Z]+)+)['"`]/g);
  const placed = text.matchAll(/(?:\bcode(?::| [!=]==)|\bwarn\w*\((?:[^'"`;]*,)?)\s*['"`]([A-Z]+)['"`]/g);
  return [...joined, ...placed].map((match) => match[1]);
}

const errorCodes = readFileSync('ts/runtime/errors.ts', 'utf8').match(/(?<=\| ')[A-Z_]+/g);
/** The command line's own error, and what Node and browsers call theirs. */
const isOtherCode = (code) => errorCodes.includes(code) || /^(USAGE|E[A-Z]{3,8}|ERR_\w+)$/.test(code);

describe('the registry of warning codes', () => {
  const registered = Object.keys(WARNING_CODES);
  const used = sourcesIn('ts', 'ts/runtime/warnings/').flatMap(({ path, text }) =>
    codesIn(text).map((code) => ({ code, path })),
  );

  it.each([
    [`warnings.push({ code: 'NEW_DOUBT', message })`, ['NEW_DOUBT']],
    [`return [{ code: 'BLUR', message }]`, ['BLUR']],
    [`warningIf(\n  count > 0,\n  'BLUR',\n  message)`, ['BLUR']],
    [`report('NEW_DOUBT', ids)`, ['NEW_DOUBT']],
    [`toRgb(picture, region, 'RGB')`, []],
  ])('finds the codes in %j', (text, codes) => expect(codesIn(text)).toEqual(codes));

  it('has every code that the source uses', () => {
    expect(used.filter(({ code }) => !registered.includes(code) && !isOtherCode(code))).toEqual([]);
  });

  it('has no code that the source does not use', () => {
    expect(registered.filter((code) => !used.some((use) => use.code === code))).toEqual([]);
  });

  it('has each code under one subject', () => {
    expect(Object.values(WARNINGS_BY_SUBJECT).flatMap(Object.keys)).toEqual(registered);
  });

  it('has no code that no test names', () => {
    const tests = sourcesIn('tests', 'tests/runtime/warnings.test.ts');
    const named = new Set(tests.flatMap(({ text }) => text.match(/\b[A-Z][A-Z_]+\b/g) ?? []));
    expect(registered.filter((code) => !named.has(code))).toEqual([]);
  });

  it('carries faults of the video and unknown codes into a new fit, and not faults of the old fit', () => {
    const codes = ['COLOR_TAGS_IGNORED', 'MOTION', 'HIGH_UNCERTAINTY', 'ENDS_TOO_SOON', 'FROM_LATER', 'constructor'];
    const kept = codes.map((code) => ({ code })).filter(survivesRefit);
    expect(kept.map(({ code }) => code)).toEqual(['COLOR_TAGS_IGNORED', 'MOTION', 'FROM_LATER', 'constructor']);
  });
});

it('merges lists of warnings in order, each once', () => {
  const [a, b, c] = [
    { code: 'A', message: 'one' },
    { code: 'A', message: 'two' },
    { code: 'B', message: 'one' },
  ];
  expect(mergeWarnings([a, b], new Set([c, { ...a }]))).toEqual([a, b, c]);
});
