import { expect, test } from 'vitest';
import { eyeRecording } from '../support/eye-recording.js';
import { install, runCommands, runScripts } from '../support/manual.js';
import { below, writeFolder } from '../support/recordings.js';

test('the examples of the eye measures run as written', () => {
  const folder = install(
    writeFolder({ ...below('recordings/2025-05-07', eyeRecording()), 'areas.csv': 'name,x,y,radius\na,800,800,99\n' }),
  );
  const report = "[reflexes.texts('status'), perTrial.length]";
  expect(runScripts('docs/eye-measures.md', folder, { report })).toEqual([['complete'], 2]);
  runCommands('docs/eye-measures.md', folder);
});
