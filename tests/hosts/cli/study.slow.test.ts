import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { neon, sample } from '../../../ts/index.js';
import { physiolens } from '../../support/cli.js';
import { scratchFolder } from '../../support/scratch.js';

const rowsIn = async (path) => (await neon.openTable(path)).toRows();

test("a study's rows are those of the single commands, with a layout and with a picture", async () => {
  const folder = scratchFolder();
  const at = (path) => join(folder, path);
  mkdirSync(at('project'));
  await (await sample.recording()).save(at('project/one'));
  cpSync(at('project/one'), at('project/two'), { recursive: true });
  writeFileSync(at('project/two/scene.mp4'), 'not a video');
  writeFileSync(at('areas.csv'), 'name,x,y,width,height\nleft,0,0,900,2000\nright,900,0,2000,2000\n');
  const areas = ['--aois', at('areas.csv')];
  const trials = ['--event', 'flash', '--end-event', 'recording.end'];
  await physiolens('quality', at('project/one'), '--out', at('quality.csv'));

  for (const [kind, file] of [
    ['layout', 'layout.csv'],
    ['picture', 'screen.png'],
  ]) {
    const surface = [`--${kind}`, at(`project/one/${file}`), '--step', '3', '--workers', '0', '--plots', 'none'];
    expect(
      (await physiolens('study', at('project'), ...surface, ...areas, ...trials, '--out', at(`${kind}-study`))).status,
    ).toBe(1);
    await physiolens('surface', at('project/one'), ...surface, '--out', at(kind));
    const single = [at(`${kind}/fixations.csv`), ...areas, '--events', at('project/one/events.csv'), ...trials];
    await physiolens('aoi', ...single, '--out', at(`${kind}/aois.csv`), '--sequence', at(kind), '--plots', 'none');

    for (const name of ['aois.csv', 'sequence.csv', 'transitions.csv']) {
      const expected = (await rowsIn(at(`${kind}/${name}`))).map((row) => {
        const { 'epoch index': index, 'epoch description': trial, 'timestamp [ns]': start, ...measures } = row;
        return {
          recording: 'one',
          'recording id': 'generated',
          'trial index': index,
          trial,
          'trial start [ns]': start,
          ...measures,
        };
      });
      expect(await rowsIn(at(`${kind}-study/${name}`))).toEqual(expected);
    }
    expect((await rowsIn(at(`${kind}-study/aois.csv`))).filter((row) => row['dwell time [ms]'] > 1000)).toHaveLength(2);
    expect((await rowsIn(at(`${kind}-study/quality.csv`))).slice(0, 3)).toMatchObject(
      (await rowsIn(at('quality.csv'))).map((row) => ({ ...row, recording: 'one' })),
    );
    expect(readFileSync(at(`${kind}-study/report.html`), 'utf8').match(/data:image\/jpeg/g)).toHaveLength(1);
  }
});
