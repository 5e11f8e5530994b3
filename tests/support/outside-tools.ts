import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'vitest';

const PYTHON = process.env.PHYSIOLENS_PYTHON ?? '/usr/bin/python3';

const onPath = (...names) =>
  process.env.PATH.split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find((path) => existsSync(path));

export const CHROMIUM = process.env.PHYSIOLENS_CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome');
export const FIREFOX = process.env.PHYSIOLENS_FIREFOX ?? onPath('firefox-esr', 'firefox');

/** In CI nothing is skipped, so what is missing there fails. */
export const canRun = (command, args) =>
  Boolean(process.env.CI) || (command !== undefined && spawnSync(command, args).status === 0);

/** A test that checks against another program. It is skipped where that is missing, except in CI, where it fails. */
function testWith(label, command, args) {
  const available = canRun(command, args);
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
