// One file for all of these, so that they share one browser and run one after another.
import { test } from 'vitest';
import { canRun, CHROMIUM } from '../../support/outside-tools.js';

if (canRun(CHROMIUM, ['--version']) && canRun('ffmpeg', ['-version'])) {
  await import('./bundlers.suite.js');
  await import('./agreement.suite.js');
  await import('./worker.suite.js');
  await import('./camera.suite.js');
  await import('./crt-panel.suite.js');
  await import('./viewer.suite.js');
  await import('./study.suite.js');
  await import('./editing.suite.js');
  await import('./own-video.suite.js');
  await import('./showing.suite.js');
  await import('./policies.suite.js');
  await import('./manual.suite.js');
} else {
  test.skip('the browser tests (need ffmpeg, and chromium on PATH or in PHYSIOLENS_CHROMIUM)');
}
