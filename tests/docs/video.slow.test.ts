import { expect, test } from 'vitest';
import { install, runScripts } from '../support/manual.js';
import { scratchFolder } from '../support/scratch.js';

test("the video guide's example runs as written", () => {
  const report = '[clip.frameCount, frame.index, rgb.length / (clip.width * clip.height)]';
  // The sample is 13 s at 20 frames a second.
  expect(runScripts('docs/video.md', install(scratchFolder()), { report })).toEqual([260, 50, 3]);
});
