// A folder that Pupil Player has exported, and the single files in it.
import { readHeader } from '../../../io/csv/index.js';
import type { ByteSource } from '../../../io/source.js';
import { withLocation, type Folder } from '../../../io/tree/index.js';
import type { Events, Stream } from '../../../table/index.js';
import { describeCore, describeExport } from '../core/description.js';
import { coreSetting, type Size } from '../core/setting.js';
import { firstOf } from '../model/first-of.js';
import type { CsvTask } from '../model/cloud-tables.js';
import { present, type Loader, type RecordingContents } from '../model/contents.js';
import { recordingAround } from './around.js';
import * as csv from './pupil-csv.js';

export interface PlayerOptions extends Pick<CsvTask, 'decimal'> {
  readonly resolution?: Size;
}

/** The columns by which each kind of file is known. The first kind that fits counts. */
const KINDS: readonly (readonly [marks: readonly string[], read: csv.Reader<Stream | Events>])[] = [
  [['gaze_timestamp', 'x_norm'], csv.readSurfaceGaze],
  [['start_timestamp', 'x_scaled'], csv.readSurfaceFixations],
  [['start_timestamp', 'norm_pos_x'], csv.readFixations],
  [['start_timestamp', 'end_timestamp', 'start_frame_index'], csv.readBlinks],
  [['diameter', 'norm_pos_x'], csv.readPupils],
  [['gaze_timestamp', 'norm_pos_x'], csv.readGaze],
  [['confidence', 'norm_pos_x'], csv.readGaze],
  [['imu_timestamp'], csv.readImu],
  [['timestamp', 'label', 'index'], csv.readAnnotations],
  [['world_timestamp', 'event_type'], csv.readAnnotations],
];

/** How to read a file, if its header is one of Pupil Player's. */
export async function playerReader(file: ByteSource): Promise<csv.Reader<Stream | Events> | undefined> {
  const known = [...new Set(KINDS.flatMap(([marks]) => marks))].map((name) => ({ name }));
  const header = await readHeader(file, { columns: known });
  return KINDS.find(([marks]) => marks.every((name) => header.includes(name)))?.[1];
}

/** An export takes its clock, camera and videos from the recording that it lies in, or else has what lies beside it. */
export async function exportSetting(folder: Folder, resolution: Size | undefined): ReturnType<typeof coreSetting> {
  const recording = await recordingAround(folder, 'info.player.json');
  if (recording) return coreSetting(recording, await describeCore(recording), resolution);
  return coreSetting(folder, await describeExport(folder), resolution);
}

export async function pupilExportContents(
  folder: Folder,
  { decimal, resolution }: PlayerOptions,
): Promise<RecordingContents> {
  const { setting, contents } = await exportSetting(folder, resolution);
  const loader = async <T>(read: csv.Reader<T>, ...names: string[]): Promise<Loader<T> | undefined> => {
    const location = await firstOf(folder, names);
    return (
      location && ((task) => withLocation(location, (file) => read(file, setting, { ...task, decimal }), task.signal))
    );
  };
  const [gaze, eyeStates, imu, fixations, blinks, events] = await Promise.all([
    loader(csv.readGaze, 'gaze_positions.csv'),
    loader(csv.readPupils, 'pupil_positions.csv'),
    loader(csv.readImu, 'imu_data.csv', 'imu_timeline.csv'),
    loader(csv.readFixations, 'fixations.csv'),
    loader(csv.readBlinks, 'blinks.csv'),
    loader(csv.readAnnotations, 'annotations.csv'),
  ]);
  return {
    ...contents,
    // Pupil Core has no IMU.
    device: imu ? 'Pupil Invisible' : contents.device,
    exportedBy: 'Pupil Player',
    loaders: present({ ...contents.loaders, gaze, eyeStates, imu, fixations, blinks, events }),
  };
}
