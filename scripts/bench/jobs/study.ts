import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { renderScreenRecording } from '../../render-screen-recording.js';
import { writeCloudRecording } from '../cloud-recording.js';
import { formatMb, generated, ownProcess, type Row } from '../measure.js';

const [FEW, MANY] = [6, 60];
const FRAMES = 24;
/** Two minutes, whose tables are large enough to show if they were kept. */
const HOURS = 1 / 30;
const AREAS = 'name,x,y,width,height\nleft,0,0,480,1200\nright,480,0,1120,1200\n';

/** A project of copies of one recording, each with an id of its own. */
function copies(recording: string, count: number, project: string): void {
  mkdirSync(project, { recursive: true });
  const info = readFileSync(join(recording, 'info.json'), 'utf8').replace(/"recording_id": "[^"]*", /, '');
  for (let i = 1; i <= count; i++) {
    cpSync(recording, join(project, `p${i}`), { recursive: true });
    writeFileSync(join(project, `p${i}`, 'info.json'), info.replace('{', `{"recording_id": "p${i}", `));
  }
  writeFileSync(join(project, 'areas.csv'), AREAS);
}

async function memoryOf(job: string, recording: string, ...flags: string[]): Promise<Row> {
  const measure = await ownProcess('study');
  const peaks: number[] = [];
  for (const count of [FEW, MANY]) {
    const project = await generated(`${recording.split('/').at(-1) ?? ''}-x${count}`, (path) =>
      copies(recording, count, path),
    );
    const out = `${project}-results`;
    rmSync(out, { recursive: true, force: true });
    peaks.push(measure('study', project, '--aois', join(project, 'areas.csv'), '--out', out, ...flags).peakBytes);
  }
  const ratio = peaks[1] / peaks[0];
  return {
    job: `Peak memory of a study of ${MANY} ${job}, against ${FEW}`,
    ours: formatMb(peaks[1]),
    baseline: formatMb(peaks[0]),
    result: `${ratio.toFixed(2)}×`,
    targets: [{ text: '≤ 1.25×', met: ratio <= 1.25 }],
  };
}

/** The whole command, with its plots and its report. */
export default async function study(): Promise<Row[]> {
  const filmed = await generated('screen-walk', (path) => renderScreenRecording(path, FRAMES));
  const long = await generated('cloud-2min', (path) => writeCloudRecording(path, HOURS, ['gaze']));
  return [
    await memoryOf('videos with markers', filmed, '--layout', join(filmed, 'layout.csv')),
    await memoryOf('two-minute recordings', long, '--space', 'scene'),
  ];
}
