import { parse } from 'node:path';
import { encodeNpy } from '../../io/numpy/npy.js';
import { imageRules } from '../../media/picture/image-file.js';
import { AXES, type Axis, type Selection } from '../../media/video/slice/selection.js';
import { iterationRules, type IterationOptions, type VideoView } from '../../media/video/slice/view.js';
import type { Warning } from '../../runtime/errors.js';
import { readOptions } from '../../runtime/options.js';
import type { TaskOptions } from '../../runtime/tasks/task.js';
import { mergeWarnings } from '../../runtime/warnings.js';
import { open, save, type Clip, type Frame, type FrameSpan } from '../../subpaths/video.js';
import { checkedAsUsage, UsageError, type Arguments } from './shell/arguments.js';
import type { Command } from './shell/command.js';
import { OutputFolder } from './shell/output-folder.js';
import { SECONDS_FLAGS, secondsFlags, selectorFlag } from './shell/selector-flag.js';
import { VIDEO_FLAGS, videoOptions } from './shell/video-flags.js';

const FORMATS = ['png', 'jpeg', 'npy', 'mp4'] as const;

interface Plan {
  readonly axis: Axis;
  readonly format: (typeof FORMATS)[number];
  readonly transpose: boolean;
  readonly quality: number | undefined;
  readonly overwrite: boolean;
  readonly iteration: IterationOptions;
}

function readPlan(args: Arguments): Plan {
  const axis = args.choice('axis', AXES) ?? 'time';
  const format =
    args.text('format') === 'jpg' ? 'jpeg' : (args.choice('format', FORMATS) ?? (axis === 'channel' ? 'npy' : 'png'));
  if (axis === 'channel' && format !== 'npy')
    throw new UsageError('A channel over time, y and x is no picture. Use --format npy.');
  if (axis !== 'time' && format === 'mp4') throw new UsageError('--format mp4 is for --axis time.');
  if (args.has('quality') && (format === 'png' || format === 'npy'))
    throw new UsageError('--quality is for jpeg and mp4.');
  if (args.has('transpose') && format === 'npy') throw new UsageError('--transpose is for pictures and video.');
  const megabytes = args.number('memory');
  if (megabytes !== undefined && !(megabytes > 0))
    throw new UsageError('--memory must be a number of megabytes above 0.');
  const iteration = {
    optimize: args.choice('optimize', ['memory', 'speed']),
    maxBytes: megabytes && megabytes * 1e6,
    workers: args.number('workers'),
    fillDamaged: args.has('fill-damaged'),
  };
  return checkedAsUsage(() => ({
    ...{ axis, format, transpose: args.has('transpose'), overwrite: args.has('overwrite') },
    quality: readOptions('The command', { quality: args.number('quality') }, imageRules).quality,
    iteration: readOptions('The command', iteration, iterationRules),
  }));
}

function viewOf(clip: Clip, selection: Selection, seconds: FrameSpan | undefined, plan: Plan): VideoView {
  const view = checkedAsUsage(() => clip.slice(seconds ? { ...selection, time: seconds } : selection));
  if (seconds && view.times.length === 0) {
    throw new UsageError(
      `--from-time and --to-time select no frame: ${clip.name} lasts ${clip.duration.toFixed(2)} s.`,
    );
  }
  const empty = view.axes.find((_, i) => view.shape[i] === 0);
  const size = `${clip.frameCount} frames of ${clip.width}×${clip.height}`;
  if (empty)
    throw new UsageError(
      `--${empty} selects nothing: ${clip.name} has ${size}. Slices count frames and pixels, from 0.`,
    );
  if (plan.format !== 'npy' && view.indices('channel').length === 2)
    throw new UsageError('A picture has one channel or three. Use --format npy for two.');
  if (plan.format === 'mp4' && view.times.some((time, i, times) => time < times[i - 1])) {
    throw new UsageError('A video keeps its timestamps, so --time cannot run backward.');
  }
  return view;
}

async function* pictures(
  view: VideoView,
  { axis, transpose, iteration }: Plan,
  task: TaskOptions,
): AsyncGenerator<Frame> {
  const options = { ...iteration, ...task };
  for await (const frame of axis === 'x' || axis === 'y' ? view.timestacks(axis, options) : view.frames(options)) {
    yield transpose ? await frame.transpose() : frame;
  }
}

function fileNames(view: VideoView, { axis, format }: Plan): string[] {
  if (format === 'mp4') return ['slice.mp4'];
  const prefix = axis === 'time' ? 'frame' : axis === 'channel' ? 'channel' : `timestack-${axis}`;
  return view
    .indices(axis)
    .map((index) => `${prefix}-${String(index).padStart(6, '0')}.${format === 'jpeg' ? 'jpg' : format}`);
}

/** Resolves to what the writer warns of. */
async function writeSlices(
  view: VideoView,
  plan: Plan,
  folder: OutputFolder,
  names: readonly string[],
  task: TaskOptions,
): Promise<Warning[]> {
  const { axis, format, quality, overwrite } = plan;
  let next = 0;
  if (format === 'mp4') {
    const pixelAspect = plan.transpose ? 1 / view.pixelAspect : view.pixelAspect;
    const options = { quality, pixelAspect, overwrite, signal: task.signal };
    return (await save(pictures(view, plan, task), folder.pathOf(names[0]), options)).warnings;
  }
  if (format === 'npy') {
    for await (const block of view.along(axis, { ...plan.iteration, ...task }))
      await folder.write(names[next++], encodeNpy(block));
  } else {
    for await (const frame of pictures(view, plan, task))
      await folder.write(names[next++], await frame.encode(format, { quality }));
  }
  return [];
}

export const sliceCommand: Command = {
  usage: '<video> [--time a:b:c] [--y a:b:c] [--x a:b:c] [--axis time|y|x] --out DIR',
  description:
    "Writes a file for each index of one axis of a slice: frames along time, and timestacks along y or x, in which\ntime runs downward. A slice is start:stop:step or one index, in frames and pixels, by NumPy's rules.\ntimes.csv gives the index and timestamp of each frame.",
  flags: {
    time: { value: 'a:b:c', help: 'Which frames (default: all)' },
    ...SECONDS_FLAGS,
    y: { value: 'a:b:c', help: 'Which rows' },
    x: { value: 'a:b:c', help: 'Which columns' },
    channel: { value: 'a:b:c', help: 'Which channels: 0 is red, 1 green, 2 blue' },
    axis: { value: 'time|y|x|channel', help: 'The axis to step along (default time)' },
    out: { value: 'DIR', help: 'Where to write' },
    format: { value: 'png|jpeg|npy|mp4', help: 'Pictures (default png), NumPy arrays, or one video' },
    quality: { value: '1-100', help: 'For jpeg (default 90) and mp4 (default 80)' },
    transpose: { help: 'Swap rows and columns, so that time runs across a timestack' },
    optimize: { value: 'memory|speed', help: 'Stay within --memory (default), or decode only once' },
    memory: { value: 'MB', help: 'The budget for collected pixels (default 256)' },
    workers: { value: 'N', help: 'Threads for timestacks (default: one a core, up to 8)' },
    'fill-damaged': { help: 'Write black for frames that cannot be decoded, and go on' },
    overwrite: { help: 'Replace files that are already there' },
    ...VIDEO_FLAGS,
  },
  examples: [
    'physiolens slice flume.mp4 --time ::25 --out frames',
    'physiolens slice flume.mp4 --x 200:1000:200 --axis x --transpose --out timestacks',
    'physiolens slice flume.mp4 --time 100:400 --y 200:680 --x -640: --format mp4 --out part',
  ],
  async run(args, terminal, signal) {
    if (args.positionals.length !== 1) throw new UsageError('Name one video.');
    const [input, plan] = [args.positionals[0], readPlan(args)];
    const selection: Selection = Object.fromEntries(AXES.map((axis) => [axis, selectorFlag(args, axis)]));
    const seconds = secondsFlags(args);
    const folder = new OutputFolder(args.required('out'), plan.overwrite, [input]);
    const clip = await open(input, { ...videoOptions(args), signal });
    try {
      const view = viewOf(clip, selection, seconds, plan);
      const passes = checkedAsUsage(() => view.passes(plan.axis, plan.iteration));
      const [names, times] = [fileNames(view, plan), view.times];
      for (const name of names) await folder.checkFree(name);
      const rows = view.indices('time').map((index, i) => `${index},${times[i]}\n`);
      const timesCsv = `frame index,time [s]\n${rows.join('')}`;
      await folder.checkWritable('times.csv', timesCsv);
      const written = await writeSlices(view, plan, folder, names, {
        signal,
        onProgress: terminal.progress(parse(input).base),
      });
      await folder.write('times.csv', timesCsv);

      const [{ axes, shape }, warnings] = [view, mergeWarnings(view.warnings, written)];
      const size = axes.map((axis, i) => `${axis} ${shape[i]}`).join(', ') || 'one sample';
      terminal.warn(warnings);
      terminal.print(
        `${input} (${size}) → ${folder.path}: ${names.length === 1 ? names[0] : `${names.length} files`} and times.csv`,
      );
      terminal.printJson({
        axes,
        shape,
        axis: plan.axis,
        passes,
        files: [...names, 'times.csv'].map((name) => folder.pathOf(name)),
        warnings,
      });
      return 0;
    } finally {
      await clip.close();
    }
  },
};
