// Real output of Pupil Player and Pupil Cloud.
import { expect, test } from 'vitest';
import { neon } from '../../../ts/index.js';
import { dataPath, describeWithData } from '../../support/real-data.js';
import { codes, values } from '../../support/tables.js';

const openCore = (name, options?) => neon.open(dataPath('pupil-core', name), options);
const samplesOf = (gaze) =>
  gaze
    .toRows()
    .map((row) => ['timestamp [ns]', 'gaze x [norm]', 'gaze y [norm]', 'confidence'].map((name) => row[name]).join());

describeWithData('real exports', () => {
  test.each(['000', '001'])("export %s of Player 3.5 has its recording's own gaze", async (name) => {
    const own = new Set(samplesOf(await (await openCore('player-3.5')).gaze()));
    const exported = samplesOf(await (await openCore(`player-3.5/exports/${name}`)).gaze());
    expect([exported.length, exported.filter((sample) => !own.has(sample))]).toEqual([1759, []]);
  });

  test("an export of Player 1.22 has gaze that its recording's files do not", async () => {
    const exported = values(await (await openCore('player-export-1.22')).gaze(), 'gaze x [norm]');
    const own = new Set(values(await (await openCore('capture-1.22')).gaze(), 'gaze x [norm]'));
    expect([exported.length, exported.some((x) => !own.has(x))]).toEqual([620, true]);
  });

  test('a project whose sections.csv was through a spreadsheet loses only its two columns of times', async () => {
    const dataset = await neon.openDataset(dataPath('neon/project-invisible'));
    expect([dataset.length, codes(dataset)]).toEqual([6, ['PRECISION_LOST', 'PRECISION_LOST']]);
  });
});
