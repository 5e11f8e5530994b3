// A folder that Neon Player has exported: Pupil Cloud's tables, some under other names, and not always an info.json.
import { readHeader } from '../../../io/csv/index.js';
import { withLocation, type Folder } from '../../../io/tree/index.js';
import { TIMESTAMP } from '../../../table/columns.js';
import { cloudContents, FRAME_TIMES_FILE, type CloudLayout, type CloudOptions } from '../cloud/contents.js';
import { describeExport } from '../core/description.js';
import { firstOf } from '../model/first-of.js';
import { readCloudTable } from '../model/cloud-tables.js';
import { present, type RecordingContents } from '../model/contents.js';
import { readNeonInfo, textMember, type NeonInfo } from '../model/info.js';
import { nativeContents } from '../native/contents.js';
import { recordingAround } from './around.js';

export const GAZE_FILES = ['gaze.csv', 'gaze_positions.csv'];

const FILES: CloudLayout['files'] = { gaze: GAZE_FILES, events: ['events.csv', 'annotations.csv'] };

/** For an export that has neither an `info.json` nor its recording around it. It starts with its gaze. */
async function infoFromFiles(folder: Folder, { decimal }: CloudOptions): Promise<NeonInfo> {
  const { info, warnings } = await describeExport(folder);
  const gaze = await firstOf(folder, GAZE_FILES);
  const table =
    gaze && (await withLocation(gaze, (file) => readCloudTable(file, [TIMESTAMP], { decimal, columns: [] })));
  const startTime = (table?.columns.get(TIMESTAMP) as BigInt64Array | undefined)?.find((time) => time > 0n) ?? 0n;
  const id = textMember(table?.options.metadata, 'recordingId');
  const unknown = { durationS: undefined, wearer: undefined, dataFormatVersion: undefined };
  return { ...unknown, device: 'Neon', info, id, startTime, warnings };
}

export async function neonExportContents(folder: Folder, options: CloudOptions): Promise<RecordingContents> {
  const around = await recordingAround(folder, 'info.json');
  const infoFile = (await folder.find('info.json')) ?? (await around?.find('info.json'));
  const info = infoFile ? await readNeonInfo(infoFile) : await infoFromFiles(folder, options);
  const native = around && (await nativeContents(around, info));
  const frames = await folder.find(FRAME_TIMES_FILE);
  const header = frames && (await withLocation(frames, (file) => readHeader(file, { columns: [{ name: TIMESTAMP }] })));
  const layout = { files: FILES, camera: native?.loaders.camera, untimed: !header?.includes(TIMESTAMP) };
  const own = await cloudContents(folder, info, options, layout);
  // The exported video is cut, and has the gaze drawn on it, so the recording's own is better.
  const { scene, eyes } = native?.loaders ?? {};
  return {
    ...own,
    ...(native && scene && { warnings: native.warnings, hasSceneVideo: native.hasSceneVideo }),
    wearer: own.wearer ?? native?.wearer,
    exportedBy: 'Neon Player',
    loaders: { ...own.loaders, ...present({ scene, eyes }) },
  };
}
