import { execFileSync, spawnSync } from 'node:child_process';
import { test } from 'vitest';

const PYTHON = process.env.PHYSIOLENS_PYTHON ?? '/usr/bin/python3';

/** A test that checks against another program. It is skipped where that is missing, except in CI, where it fails. */
function testWith(label, command, args) {
  const available = Boolean(process.env.CI) || spawnSync(command, args).status === 0;
  return (name, body) => test.skipIf(!available)(`${name} (needs ${label})`, body);
}

export const testWithNumPy = testWith('NumPy', PYTHON, ['-c', 'import numpy']);
export const testWithSciPy = testWith('SciPy and OpenCV', PYTHON, ['-c', 'import scipy, cv2']);
export const testWithFfmpeg = testWith('ffmpeg', 'ffmpeg', ['-version']);
export const testWithOpenCv = testWith('OpenCV', PYTHON, ['-c', 'import cv2.aruco']);

/** Runs Python with `np`, `json` and `sys` imported, and parses what it prints as JSON. */
export function numpy(code, ...args) {
  const printed = execFileSync(PYTHON, ['-c', `import json, sys, numpy as np\n${code}`, ...args], { encoding: 'utf8' });
  return printed ? JSON.parse(printed) : undefined;
}
