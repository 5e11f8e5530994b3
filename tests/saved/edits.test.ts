// This file is as the app first wrote it. Never write it again.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatEdits, open, readEdits } from '../../ts/subpaths/neon.js';
import { stamps } from '../support/eye-signals.js';
import { writeFolder } from '../support/recordings.js';
import { lookingRecording } from '../support/study-project.js';

const PATH = 'tests/fixtures/saved/edits.json';

test('edits of format 1 open, and are applied', async () => {
  expect(formatEdits(await readEdits(PATH))).toBe(readFileSync(PATH, 'utf8'));
  const recording = await open(writeFolder(lookingRecording('id-a', 'LLLRLLLL')), { edits: PATH });
  const [events, gaze] = [await recording.events(), await recording.gaze()];
  expect([events.texts('name'), events.timestamps]).toEqual([['cough', 'show C'], stamps([1.5, 2.25])]);
  expect([gaze.firstTimestamp, gaze.lastTimestamp]).toEqual([...stamps([0.7, 3.2])]);
  expect(gaze.toRows()[0]).toMatchObject({ 'gaze x [px]': 412, 'gaze y [px]': 595.5 });
});
