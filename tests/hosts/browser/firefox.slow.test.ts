// The suites of fitting, video and the viewer again. The rest test bundlers, or need what only Chromium can be told to do.
import { test } from 'vitest';
import { hasHosts } from '../../support/hosts.js';
import { canRun, FIREFOX } from '../../support/outside-tools.js';
import { engine } from './support/engine.js';

if (hasHosts && canRun(FIREFOX, ['--version']) && canRun('ffmpeg', ['-version'])) {
  engine.isFirefox = true;
  await import('./agreement.suite.js');
  await import('./worker.suite.js');
  await import('./viewer.suite.js');
  await import('./own-video.suite.js');
  await import('./showing.suite.js');
} else {
  test.skip(
    'the tests in Firefox (need scripts/toolchain/hosts.sh, ffmpeg, and firefox on PATH or in PHYSIOLENS_FIREFOX)',
  );
}
