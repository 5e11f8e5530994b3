import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { renderScreenRecording } from '../../scripts/render-screen-recording.js';
import { install, runCommands, runScripts } from '../support/manual.js';
import { writeFolder } from '../support/recordings.js';

test('the examples of a study run as written', async () => {
  const folder = install(
    writeFolder({
      'areas.csv': 'name,x,y,width,height\nleft,0,0,480,540\nright,480,0,480,540\n',
      'project/sections.csv': 'recording id,condition\na,control\nb,test\n',
    }),
  );
  const at = (path) => join(folder, path);
  await renderScreenRecording(at('project/a'), 18);
  const start = 1_700_000_000_000_000_000n;
  writeFileSync(at('project/a/events.csv'), `timestamp [ns],name\n${start},show 1\n${start + 890_000_000n},hide\n`);
  cpSync(at('project/a'), at('project/b'), { recursive: true });
  cpSync(at('project/a/layout.csv'), at('layout.csv'));
  for (const id of ['a', 'b'])
    writeFileSync(at(`project/${id}/info.json`), `{"recording_id": "${id}", "start_time": ${start}}`);

  runCommands('docs/studies.md', folder);
  expect(readFileSync(at('shared/aois.csv'), 'utf8')).toBe(readFileSync(at('results/aois.csv'), 'utf8'));
  const report = "study.tables.aois.numbers('fixation count').map((count) => count > 0).join()";
  expect(runScripts('docs/studies.md', folder, { report })).toBe('1,1,1,1');
});
