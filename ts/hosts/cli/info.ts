import { platform } from '#platform';
import { withSource } from '../../io/source.js';
import { isVideoName } from '../../media/video/file-names.js';
import { isPictureFolder } from '../../media/video/pictures/is-picture-folder.js';
import { PhysiolensError } from '../../runtime/errors.js';
import type { TaskOptions } from '../../runtime/tasks/task.js';
import { mergeWarnings } from '../../runtime/warnings.js';
import { openDataset, type Recording } from '../../subpaths/neon.js';
import { open as openVideo } from '../../subpaths/video.js';
import { openAnyTable } from '../../tracking/recording/single-file.js';
import { rounded, tableSummary, type Summary } from './info-table.js';
import { clipSummary, frameSizes } from './info-video.js';
import { UsageError } from './shell/arguments.js';
import type { Command } from './shell/command.js';
import { chosenRows, fileOptions, OPEN_FLAGS, openOptions } from './shell/recording-flags.js';
import type { Terminal } from './shell/terminal.js';
import { VIDEO_FLAGS, videoOptions } from './shell/video-flags.js';

async function contentSummary(
  recording: Recording,
  name: Recording['contents'][number],
  task: TaskOptions,
): Promise<Summary> {
  if (name === 'sceneVideo' || name === 'eyeVideo') return clipSummary(await recording[name](task));
  if (name === 'camera') {
    const camera = await recording.camera();
    return {
      facts: { ...camera.toJSON() },
      line: `${camera.model} lens, focal length ${rounded(camera.cameraMatrix[0][0], 1)} px`,
      warnings: [],
    };
  }
  return tableSummary(await recording[name](task));
}

/** Loads everything, so that damage shows. One unreadable part does not hide the others. */
async function describeRecording(
  recording: Recording,
  terminal: Terminal,
  signal: AbortSignal,
): Promise<{ facts: object; failed: boolean }> {
  const { name, format, device, exportedBy, id, startTime, durationS, dataFormatVersion, wearer } = recording;
  const contents: Record<string, unknown> = {};
  let warnings = mergeWarnings(recording.warnings);
  const errors: string[] = [];
  const lines: [string, string | undefined][] = [
    ['format', `${device}, ${format}${dataFormatVersion ? ` ${dataFormatVersion}` : ''}`],
    ['exported by', exportedBy],
    ['id', id],
    ['wearer', wearer],
    ['start', recording.startDate.toISOString()],
    ['duration', durationS === undefined ? undefined : `${rounded(durationS, 2)} s`],
  ];
  for (const content of recording.contents) {
    try {
      const summary = await contentSummary(recording, content, { signal, onProgress: terminal.progress(content) });
      contents[content] = summary.facts;
      lines.push([content, summary.line]);
      warnings = mergeWarnings(warnings, summary.warnings);
    } catch (error) {
      if (!(error instanceof PhysiolensError) || error.code === 'CANCELLED') throw error;
      contents[content] = { error: { code: error.code, message: error.message } };
      lines.push([content, 'cannot be read']);
      errors.push(error.message);
    } finally {
      await recording.close();
    }
  }
  terminal.print(
    [name, ...lines.flatMap(([label, value]) => (value === undefined ? [] : [`  ${label.padEnd(13)}${value}`]))].join(
      '\n',
    ),
  );
  terminal.warn(warnings);
  for (const message of errors) terminal.error(message);
  const about = {
    name,
    format,
    device,
    exportedBy,
    id,
    dataFormatVersion,
    wearer,
    startTime,
    startDate: recording.startDate,
    durationS,
  };
  return {
    facts: { kind: 'recording', ...about, contents, warnings },
    failed: errors.length > 0,
  };
}

/** A zip holds recordings, and so does a folder, unless it is one of pictures. Any other file is taken for a video. */
async function isVideo(source: string): Promise<boolean> {
  const path = platform.pathOf(source);
  if (path === undefined) return isVideoName(source);
  if ((await platform.files().stat(path))?.kind !== 'file') return isPictureFolder(path);
  return withSource(path, async (file) => (await file.read(0, 2)).join() !== '80,75');
}

export const info: Command = {
  usage: '<recording|table|video>',
  description:
    'Says what a recording, a folder or zip of recordings, an export, a table or a video holds. It reads\nevery stream, so it also finds damaged files.',
  flags: { ...OPEN_FLAGS, ...VIDEO_FLAGS },
  examples: [
    'physiolens info recordings/2025-05-07',
    'physiolens info "Timeseries Data.zip" --json',
    'physiolens info finger.mp4',
  ],
  async run(args, terminal, signal) {
    if (args.positionals.length !== 1) throw new UsageError('Name one recording, table or video.');
    const [source] = args.positionals;
    const options = openOptions(args);
    if (/\.(csv|tsv|txt|raw)([?#]|$)/i.test(source)) {
      const table = await openAnyTable(source, { ...fileOptions(args), signal, onProgress: terminal.progress(source) });
      const { facts, line, warnings } = tableSummary(chosenRows(table, args));
      terminal.print(`${source}\n  ${line}\n  columns: ${table.columns.join(', ')}`);
      terminal.warn(warnings);
      terminal.printJson({ kind: 'table', name: source, ...facts, warnings });
      return 0;
    }
    if (await isVideo(source)) {
      const clip = await openVideo(source, { ...videoOptions(args), signal, onProgress: terminal.progress(source) });
      const sizes = await frameSizes(clip, signal).finally(() => clip.close());
      const { facts, line, warnings } = clipSummary(clip, sizes);
      terminal.print(`${clip.name}\n  ${line}`);
      terminal.warn(warnings);
      terminal.printJson({ kind: 'video', name: clip.name, ...facts, warnings });
      return 0;
    }
    const dataset = await openDataset(source, { ...options, signal });
    const described = [];
    for (const recording of dataset) described.push(await describeRecording(recording, terminal, signal));
    const { name, sections, warnings } = dataset;
    const alone =
      dataset.length === 1 && (sections.length === 0 || options.recording !== undefined) && warnings.length === 0;
    if (!alone) terminal.print(`${dataset.length} recordings, ${sections.length} sections`);
    terminal.warn(warnings);
    const recordings = described.map(({ facts }) => facts);
    terminal.printJson(
      alone ? recordings[0] : { kind: 'dataset', name, recordings, sections: sections.toRows(), warnings },
    );
    return described.some(({ failed }) => failed) || warnings.some(({ code }) => code === 'UNREADABLE_FILE') ? 1 : 0;
  },
};
