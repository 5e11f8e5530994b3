import { csvChunks, type Cell } from '../../io/csv/index.js';
import { formatJson, jsonMember, type JsonObject } from '../../io/json.js';
import { PhysiolensError, type Warning } from '../../runtime/errors.js';
import { boolean, readOptions, type Rules } from '../../runtime/options.js';
import { taskRules, type TaskOptions } from '../../runtime/tasks/task.js';
import type { Table } from '../../table/index.js';
import { ID_KEYS } from '../../table/row-groups.js';
import { EYE_VIDEO_FOLDER, FRAME_TIMES_FILE } from '../recording/cloud/contents.js';
import { CLOUD_FILES } from '../recording/model/cloud-columns.js';
import { EVENT_NAMES, STREAM_NAMES } from '../recording/model/contents.js';
import { ifReadable } from '../recording/model/if-readable.js';
import { textMember } from '../recording/model/info.js';
import type { Recording } from '../recording/model/recording.js';
import { EYE_CAMERA } from '../recording/native/videos.js';
import { copiedFile, FileSet, textFile, type ExportFile } from './file-set.js';
import { checkRecording } from './recording-argument.js';
import { metadataRule } from './sidecar.js';

export interface CloudExportOptions extends TaskOptions {
  /** Copy the scene and eye videos. Default: true. */
  video?: boolean;
  /** Members to add to `info.json`. */
  metadata?: JsonObject;
  /** Put an apostrophe before event names that a spreadsheet would run as formulas. Default: true. */
  guardFormulas?: boolean;
}

const rules: Rules<CloudExportOptions> = {
  video: boolean,
  metadata: metadataRule,
  guardFormulas: boolean,
  ...taskRules,
};

/** Files that say something about the recording and are the same in both formats, or in Pupil Cloud's alone. */
const COPIED = ['template.json', 'template.csv', 'labels.csv'];

function csvFile(
  path: string,
  table: Table,
  ids: Record<string, string | undefined>,
  guardFormulas: boolean,
): ExportFile {
  const constants = Object.entries(ID_KEYS).filter(([name]) => !table.has(name) && name in ids);
  const columns = (): [string, ArrayLike<Cell>][] => [
    ...constants.map(([name, key]): [string, Cell[]] => [
      name,
      new Array<Cell>(table.length).fill(textMember(table.metadata, key) ?? ids[name]),
    ]),
    ...table.toData().columns,
  ];
  return { path, content: () => csvChunks(columns(), { guardFormulas }) };
}

async function videoFiles(recording: Recording, task: TaskOptions, warnings: Warning[]): Promise<ExportFile[]> {
  const files: ExportFile[] = [];
  const scene = recording.has('sceneVideo') ? await recording.loaders.scene?.(task) : undefined;
  const eye = await recording.loaders.eyes?.at(0)?.(task);
  if ([scene, eye].some((video) => video?.parts.some(({ stretch }) => stretch))) {
    const message = 'The videos were left out, as their files hold more than this stretch of the clock.';
    warnings.push({ code: 'VIDEO_LEFT_OUT', message });
    return [];
  }
  if (scene) {
    // The video says which parts gave the frames that the timestamps list.
    const video =
      scene.exact && !scene.problem
        ? undefined
        : await ifReadable(recording.sceneVideo(task), 'No scene video was exported.', warnings);
    const parts = (scene.exact ? scene : video?.description)?.parts.flatMap((part) => part.files) ?? [];
    files.push(...parts.map((file, i) => copiedFile(parts.length > 1 ? `scene ps${i + 1}.mp4` : 'scene.mp4', file)));
    const message = `The scene video is in ${parts.length} parts, which physiolens joins when it reads them. Other programs expect one file.`;
    if (parts.length > 1) warnings.push({ code: 'VIDEO_IN_PARTS', message });
  }
  eye?.parts.forEach(({ files: videos, timestamps }, i) => {
    const stem = `${EYE_VIDEO_FOLDER}/${EYE_CAMERA} ps${i + 1}`;
    const bytes = new Uint8Array(timestamps.buffer, timestamps.byteOffset, timestamps.byteLength);
    files.push(
      { path: `${stem}.time`, content: () => [bytes] },
      ...videos.map((file) => copiedFile(`${stem}.mp4`, file)),
    );
  });
  return files;
}

/** A Neon recording in the layout of a Pupil Cloud download. Every number reads back exactly. */
export async function cloudExport(recording: Recording, options?: CloudExportOptions): Promise<FileSet> {
  const { video = true, metadata, guardFormulas = true, ...task } = readOptions('cloudExport', options, rules);
  checkRecording(recording, 'cloudExport');
  if (recording.format === 'pupil-core') {
    throw new PhysiolensError(
      'UNSUPPORTED_FORMAT',
      `${recording.name} is from Pupil Core, which has no Cloud format. Export it as BIDS, or save its tables.`,
    );
  }
  if (recording.exportedBy === 'Pupil Cloud enrichment') {
    throw new PhysiolensError(
      'UNSUPPORTED_FORMAT',
      `${recording.name} is an enrichment, which has no gaze in the scene. Export it as BIDS, or save its tables.`,
    );
  }
  const warnings = [...recording.warnings];
  const start = jsonMember(recording.info, 'start_time') === undefined ? { start_time: recording.startTime } : {};
  const wearer = jsonMember(recording.info, 'wearer_name') === undefined ? { wearer_name: recording.wearer } : {};
  const files = [textFile('info.json', formatJson({ ...recording.info, ...start, ...wearer, ...metadata }))];
  // A native recording is one section, which has no id of its own.
  const ids = { 'section id': recording.id, 'recording id': recording.id };
  for (const name of [...STREAM_NAMES, ...EVENT_NAMES].filter((one) => recording.has(one))) {
    const table = await recording[name](task);
    warnings.push(...table.warnings);
    ids['section id'] = textMember(table.metadata, 'sectionId') ?? ids['section id'];
    if (name !== 'events') files.push(csvFile(CLOUD_FILES[name], table, { ...ids }, guardFormulas));
    else
      files.push(
        csvFile(
          CLOUD_FILES[name],
          table.has('event id') ? table.drop('event id') : table,
          { 'recording id': recording.id },
          guardFormulas,
        ),
      );
  }
  if (recording.has('sceneFrames')) {
    const frames = await recording.sceneFrames(task);
    warnings.push(...frames.warnings);
    files.push(csvFile(FRAME_TIMES_FILE, frames.drop('frame index'), ids, guardFormulas));
  }
  const camera = recording.has('camera')
    ? await ifReadable(recording.camera(), 'No camera was exported.', warnings)
    : undefined;
  if (camera) {
    const serial = textMember(recording.info, 'module_serial_number', 'scene_camera_serial_number');
    const content = {
      camera_matrix: camera.cameraMatrix,
      distortion_coefficients: [camera.distortionCoefficients],
      serial_number: serial,
    };
    files.push(textFile('scene_camera.json', formatJson(content)));
  }
  for (const name of COPIED) {
    const location = await recording.folder.find(name);
    if (location) files.push(copiedFile(name, location));
  }
  if (video) files.push(...(await videoFiles(recording, task, warnings)));
  return new FileSet(files, warnings, recording.folder.path);
}
