import { writeFile } from '../../ts/io/output.js';
import { CLOUD_COLUMNS, CLOUD_FILES } from '../../ts/tracking/recording/model/cloud-columns.js';

export const ROWS_PER_HOUR = 720_000;

export const START = 1726564011084656664n;
const IDS = '3f6b1c52-8a41-4d0e-9c37-5e2a7b90d1f4,c81d4e07-62f9-4b35-a0d8-1f7e93b5c2a6';
const ROWS_PER_CHUNK = 2000;

type Name = 'gaze' | 'imu' | 'eyeStates';

/** A cell with as many digits as Pupil Cloud writes in that column. */
function cellWriter(column: string, place: number): (row: number) => string {
  const wave = (row: number): number => Math.sin(row / (97 + 13 * place) + place) + 0.05 * Math.sin(1e4 * row);
  if (column === 'timestamp [ns]')
    return (row) => String(START + BigInt(5_003_000 * row + 1000 * ((row * 7919) % 127)));
  if (column === 'worn') return () => '1.0';
  if (column === 'fixation id') return (row) => (row % 70 < 58 ? String(1 + Math.floor(row / 70)) : '');
  if (column === 'blink id') return (row) => (row % 900 < 45 ? String(1 + Math.floor(row / 900)) : '');
  if (column.startsWith('gaze')) return (row) => (700 + 400 * wave(row)).toFixed(3);
  if (/^(gyro|acceleration)/.test(column)) return (row) => wave(row).toFixed(6);
  if (column.endsWith('[deg]')) return (row) => String(30 * wave(row));
  return (row) => String(Math.fround(column.endsWith('[mm]') ? 4 + wave(row) : 0.9 * wave(row)));
}

function* lines(name: Name, rows: number): Generator<string> {
  const columns = CLOUD_COLUMNS[name].filter((column) => !/mono|eyelid|diameter \[/.test(column));
  const writers = columns.map(cellWriter);
  yield `section id,recording id,${columns.join()}\n`;
  for (let first = 0; first < rows; first += ROWS_PER_CHUNK) {
    yield Array.from(
      { length: ROWS_PER_CHUNK },
      (_, i) => `${IDS},${writers.map((cell) => cell(first + i)).join()}\n`,
    ).join('');
  }
}

/** Writes a made-up Cloud recording with these streams. */
export async function writeCloudRecording(folder: string, hours: number, streams: readonly Name[]): Promise<void> {
  await writeFile(`${folder}/info.json`, `{"data_format_version": "2.3", "start_time": ${String(START)}}`);
  for (const name of streams) await writeFile(`${folder}/${CLOUD_FILES[name]}`, lines(name, hours * ROWS_PER_HOUR));
}
