import { platform } from '#platform';
import { withSource } from '../../io/source.js';
import { PhysiolensError, type Warning } from '../../runtime/errors.js';
import type { TaskOptions } from '../../runtime/tasks/task.js';
import { mergeWarnings } from '../../runtime/warnings.js';
import { openDataset, Stream, type Recording } from '../../subpaths/neon.js';
import { open as openVideo, type Clip } from '../../subpaths/video.js';
import { UsageError } from './shell/arguments.js';
import type { Command } from './shell/command.js';
import { OPEN_FLAGS, openOptions } from './shell/recording-flags.js';
import type { Terminal } from './shell/terminal.js';

/** What is said about one thing: for programs, and as a line for people. */
interface Summary {
  readonly facts: Record<string, unknown>;
  readonly line: string;
  readonly warnings: readonly Warning[];
}

const rounded = (value: number, digits: number): string => (Number.isFinite(value) ? value.toFixed(digits) : '?');

function clipSummary(clip: Clip): Summary {
  const { codec, width, height, rotation, frameCount, frameRate, duration, warnings } = clip;
  const storage = {
    container: clip.container,
    format: clip.format,
    colorMatrix: clip.colorMatrix,
    colorRange: clip.colorRange,
  };
  return {
    facts: { codec, width, height, rotation, frameCount, frameRate, durationS: duration, ...storage },
    line: `${frameCount} frames, ${width}×${height}${rotation ? ` (turned by ${rotation}°)` : ''}, ${rounded(duration, 2)} s, ${rounded(frameRate, 2)} Hz, ${codec}`,
    warnings,
  };
}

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
  const table = await recording[name](task);
  const { length: rows, columns, timestamps, warnings } = table;
  const facts = { rows, columns, firstTimestamp: timestamps.at(0), lastTimestamp: timestamps.at(-1) };
  if (!(table instanceof Stream) || rows < 2) return { facts, line: `${rows} row${rows === 1 ? '' : 's'}`, warnings };
  const { durationS, effectiveRateHz, medianRateHz, nominalRateHz } = table;
  const line = `${rows} rows, ${rounded(durationS, 2)} s, ${rounded(effectiveRateHz, 1)} Hz (median ${rounded(medianRateHz, 1)} Hz)`;
  return { facts: { ...facts, durationS, effectiveRateHz, medianRateHz, nominalRateHz }, line, warnings };
}

/** Loads everything, so that damage shows. One unreadable part does not hide the others. */
async function describeRecording(
  recording: Recording,
  terminal: Terminal,
  signal: AbortSignal,
): Promise<{ facts: object; failed: boolean }> {
  const { name, format, device, id, startTime, durationS, dataFormatVersion, wearer } = recording;
  const contents: Record<string, unknown> = {};
  let warnings = mergeWarnings(recording.warnings);
  const errors: string[] = [];
  const lines: [string, string | undefined][] = [
    ['format', `${device}, ${format}${dataFormatVersion ? ` ${dataFormatVersion}` : ''}`],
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

/** A folder or a zip holds recordings, and any other file is taken for a video. */
async function isVideo(source: string): Promise<boolean> {
  const path = platform.pathOf(source);
  if (path === undefined) return /\.(mp4|m4v|mov|avi|wmv|asf|mkv|webm)([?#]|$)/i.test(source);
  if ((await platform.files().stat(path))?.kind !== 'file') return false;
  return withSource(path, async (file) => (await file.read(0, 2)).join() !== '80,75');
}

export const info: Command = {
  usage: '<recording|video>',
  description:
    'Says what a recording, a folder or zip of recordings, or a video holds. It reads every stream,\nso it also finds damaged files.',
  flags: OPEN_FLAGS,
  examples: [
    'physiolens info recordings/2025-05-07',
    'physiolens info "Timeseries Data.zip" --json',
    'physiolens info finger.mp4',
  ],
  async run(args, terminal, signal) {
    if (args.positionals.length !== 1) throw new UsageError('Name one recording or video.');
    const [source] = args.positionals;
    const options = openOptions(args);
    if (await isVideo(source)) {
      const clip = await openVideo(source, { signal, onProgress: terminal.progress(source) });
      const { facts, line, warnings } = clipSummary(clip);
      await clip.close();
      terminal.print(`${clip.name}\n  ${line}`);
      terminal.warn(warnings);
      terminal.printJson({ kind: 'video', name: clip.name, ...facts, warnings });
      return 0;
    }
    const dataset = await openDataset(source, { ...options, signal });
    const described = [];
    for (const recording of dataset) described.push(await describeRecording(recording, terminal, signal));
    const { name, sections, warnings } = dataset;
    const alone = dataset.length === 1 && sections.length === 0 && warnings.length === 0;
    if (!alone) terminal.print(`${dataset.length} recordings, ${sections.length} sections`);
    terminal.warn(warnings);
    const recordings = described.map(({ facts }) => facts);
    terminal.printJson(
      alone ? recordings[0] : { kind: 'dataset', name, recordings, sections: sections.toRows(), warnings },
    );
    return described.some(({ failed }) => failed) || warnings.some(({ code }) => code === 'UNREADABLE_FILE') ? 1 : 0;
  },
};
