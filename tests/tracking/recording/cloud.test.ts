import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { neon } from '../../../ts/index.js';
import { expectError } from '../../support/errors.js';
import { allColumns, below, cloudFiles, infoJson, writeFolder } from '../../support/recordings.js';
import { codes, T0, values } from '../../support/tables.js';

const open = (changes = {}) => neon.open(writeFolder({ ...cloudFiles(), ...changes }));

test('ids that never change go into the metadata, worn is 0 or 1, and names stay text', async () => {
  const recording = await open();
  const gaze = await recording.gaze();
  expect(gaze.toRows()[1]).toEqual({ 'timestamp [ns]': T0 + 5_000_000n, 'gaze x [px]': 3, 'gaze y [px]': 4, worn: 1 });
  expect(gaze.metadata).toEqual({ sectionId: 's', recordingId: 'rec-1' });
  expect(values(await recording.events(), 'name')).toEqual(['007']);
  await expectError(recording.saccades(), 'NOT_FOUND', /has no saccades. It has: gaze, events, sceneFrames\./);
});

test('a recording that was saved again on Windows reads the same', async () => {
  const resaved = Object.entries(cloudFiles()).map(([name, text]) => {
    const csv = `Export\n${text.replace(/.*/, (header) => header.toUpperCase())}`
      .replaceAll(',', ';')
      .replaceAll('.', ',');
    return [
      name.toUpperCase(),
      Buffer.from(`\ufeff${(name.endsWith('csv') ? csv : text).replaceAll('\n', '\r\n')}`, 'utf16le'),
    ];
  });
  expect(await allColumns(await neon.open(writeFolder(Object.fromEntries(resaved))))).toEqual(
    await allColumns(await open()),
  );
});

test.each(['', '\r\n', 'timestamp [ns],pupil diameter [mm]\n'])('%j is an empty table', async (content) => {
  const recording = await open({ '3d_eye_states.csv': content, 'blinks.csv': '' });
  const states = await recording.eyeStates();
  expect([states.length, states.interpolateEvents(await recording.blinks()).interpolate().length]).toEqual([0, 0]);
  expect((await recording.concatStreams()).length).toBe(2);
});

test('rows that a spreadsheet sorted are put back, with the line', async () => {
  const gaze = await (await open({ 'gaze.csv': 'timestamp [ns],gaze x [px],gaze y [px]\n2,20,0\n1,10,0\n' })).gaze();
  expect([values(gaze, 'gaze x [px]'), gaze.warnings[0].message]).toEqual([
    [10, 20],
    expect.stringMatching(/gaze.csv, line 3/),
  ]);
});

test.each([
  [{ 'info.json': undefined }, 'NOT_FOUND', /no info.json.*It has: events.csv/],
  [{ 'info.json': '{"start_time": 1.72656E+18}' }, 'CORRUPT_FILE', /info.json.*rounded/],
  [{ 'info.json': '{\n"a" 1}' }, 'CORRUPT_FILE', /info.json, line 2/],
])('refuses %j', (changes, code, message) => expectError(open(changes), code, message));

test('an event that ends before it starts names its line', async () => {
  const recording = await open({ 'blinks.csv': 'start timestamp [ns],end timestamp [ns]\n1,2\n\n5,4\n' });
  await expectError(recording.blinks(), 'CORRUPT_FILE', /blinks.csv, line 4: the event ends before/);
});

test('what is saved opens again unchanged', async () => {
  const folder = writeFolder({});
  const events = new neon.Events({
    'event id': [1, 2, 3, 4],
    'timestamp [ns]': [1n, 2n, 3n, T0],
    name: ['=A1', '+1', '-x', '@y'],
  });
  await events.save(join(folder, 'e.csv'));
  expect((await neon.openEvents(join(folder, 'e.csv'))).toRows()).toEqual(events.toRows());
  expect((await neon.openTable(join(folder, 'e.csv'))).toRows()).toEqual(events.toRows());
  const gaze = await (await open()).gaze();
  const again = await neon.openStream(new Blob([gaze.toCsv()]));
  expect([again.toRows(), again.type, again.nominalRateHz]).toEqual([gaze.toRows(), 'gaze', 200]);
});

describe('a project download', () => {
  const sections = `section id,recording id,recording name,section start time [ns],Age\ns1,b,2024,${T0},31\ns2,a,x,1,\ns3,gone,y,2,\n`;
  const project = (extra = {}) =>
    writeFolder(
      below('Timeseries Data', {
        ...below('one', cloudFiles('a')),
        ...below('two', cloudFiles('b')),
        'sections.csv': sections,
        ...extra,
      }),
    );

  test('has its recordings in the order of its sections', async () => {
    const dataset = await neon.openDataset(project());
    expect([...dataset].map(({ id }) => id)).toEqual(['b', 'a']);
    expect(dataset.sectionsOf(dataset.recording('two')).toRows()).toEqual([
      { 'section id': 's1', 'recording id': 'b', 'recording name': '2024', 'section start time [ns]': T0, Age: 31 },
    ]);
    expect((await dataset.recording('a').gaze()).metadata.recordingId).toBe('a');
    expect(dataset.warnings).toEqual([{ code: 'RECORDING_MISSING', message: expect.stringContaining('gone') }]);
  });

  test('survives one damaged recording', async () => {
    const dataset = await neon.openDataset(
      project({ 'three/info.json': infoJson().slice(0, 9), 'sections.csv': undefined }),
    );
    expect([dataset.length, dataset.sections.length, codes(dataset)]).toEqual([2, 0, ['UNREADABLE_FILE']]);
  });

  test('is not one recording', () => expectError(neon.open(project()), 'INVALID_INPUT', /2 recordings.*openDataset/));
});
