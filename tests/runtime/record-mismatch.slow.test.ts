// Compiles the header for a small description against C++ that agrees with it, and against C++ that does not.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cppSide } from '../../scripts/records/cpp.js';
import { array, choice, input, number, optional } from '../../scripts/records/shapes.js';
import { canRun } from '../support/outside-tools.js';
import { scratchFolder } from '../support/scratch.js';

const Method = choice(['best fit', 'strict'], { name: 'Method', header: 'own.h' });
const Options = input(
  { method: Method, maxGapMs: optional(number), guess: array(number, 3), limit: number },
  { name: 'Options', header: 'own.h' },
);
const HOMES = new Map(Object.entries({ Method, Options }).map(([name, shape]) => [shape, { set: 'test', name }]));

const AGREEING = `#include <array>
#include <optional>
namespace physiolens {
enum class Method { kBestFit, kStrict };
struct Options { Method method; std::optional<double> max_gap_ms; std::array<double, 3> guess; double limit; };
}`;

function compile(own) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'own.h'), own);
  writeFileSync(join(folder, 'test.h'), cppSide(HOMES, 'test'));
  writeFileSync(join(folder, 'main.cpp'), '#include "test.h"\n');
  const flags = ['-std=c++17', '-fsyntax-only', '-Wall', '-Werror', '-Ibindings'];
  return spawnSync('g++', [...flags, join(folder, 'main.cpp')], { encoding: 'utf8' });
}

describe.skipIf(!canRun('g++', ['--version']))('a generated header (needs g++)', () => {
  test('compiles where the C++ agrees', () => expect(compile(AGREEING)).toMatchObject({ status: 0, stderr: '' }));

  test.each([
    ['another member', 'double limit;', 'double limit; int extra;', /structured binding/],
    ['a renamed member', 'limit', 'bound', /no member named .limit/],
    ['a member of another type', 'double limit', 'int limit', /The description says number/],
    ['a member that is not optional', 'std::optional<double>', 'double', /no matching function/],
    ['an array of another length', 'double, 3', 'double, 4', /another length/],
    ['enumerators in another order', 'kBestFit, kStrict', 'kStrict, kBestFit', /static.assert/],
    ['another enumerator', 'kStrict', 'kStrict, kLoose', /kLoose.* not handled/],
  ])('does not compile with %s', (_, from, to, complaint) => {
    const { status, stderr } = compile(AGREEING.replace(from, to));
    expect([status, stderr]).toEqual([1, expect.stringMatching(complaint)]);
  });
});
