import { basename, dirname } from 'node:path';
import { isVideoName } from '../../../media/video/file-names.js';
import { isPictureFolder } from '../../../media/video/pictures/is-picture-folder.js';
import type { FrameRange } from '../../../media/video/pool/index.js';
import { select, wholeRange, type Slice } from '../../../media/video/slice/selection.js';
import { framesWithin } from '../../../media/video/slice/span.js';
import { readOptions } from '../../../runtime/options.js';
import { mergeWarnings } from '../../../runtime/warnings.js';
import { open as openRecording } from '../../../subpaths/neon.js';
import { open as openVideo, type Clip } from '../../../subpaths/video.js';
import { frame, overlayVideoRules, save } from '../../../view/overlay/render.js';
import { checkedAsUsage, UsageError } from '../shell/arguments.js';
import type { Command } from '../shell/command.js';
import { OutputFolder } from '../shell/output-folder.js';
import { OPEN_FLAGS, openOptions } from '../shell/recording-flags.js';
import { SECONDS_FLAGS, secondsFlags, selectorFlag } from '../shell/selector-flag.js';
import { VIDEO_FLAGS, videoOptions } from '../shell/video-flags.js';
import { buildOverlays, chosenLayers, LAYER_FLAGS } from './layers.js';

function chosenFrames(clip: Clip, selector: number | Slice, picture: boolean): FrameRange {
  const { first, step, count } = checkedAsUsage(() => select(wholeRange(clip.frameCount), selector, 'time'));
  if (count === 0)
    throw new UsageError(
      `--time selects nothing: the video has ${clip.frameCount} frames, numbered from 0, in ${clip.duration.toFixed(2)} s.`,
    );
  if (picture && count > 1)
    throw new UsageError(`A picture shows one frame. Choose it with --time, from 0 to ${clip.frameCount - 1}.`);
  if (step < 0) throw new UsageError('A video keeps its timestamps, so --time cannot run backward.');
  return { start: first, stop: first + (count - 1) * step + 1, step };
}

export const overlayCommand: Command = {
  usage: '<recording|video> [--gaze] [--scanpath] [--markers] [--undistort] --out FILE',
  description:
    "Draws on a recording's scene video, or on any video. Writes MPEG-4 video with the frames' own times and no\nsound, or one frame as a picture.",
  flags: {
    out: { value: 'FILE', help: 'An .mp4, or a .png or .jpg of one frame' },
    time: { value: 'a:b:c', help: 'Which frames, as start:stop:step or one index (default: all)' },
    ...SECONDS_FLAGS,
    ...LAYER_FLAGS,
    undistort: { help: "Remove the lens's distortion; alone, draws nothing" },
    quality: { value: '1-100', help: 'For .mp4 (default 80) and .jpg (default 90)' },
    overwrite: { help: 'Replace a file that is already there' },
    ...OPEN_FLAGS,
    ...VIDEO_FLAGS,
  },
  examples: [
    'physiolens overlay recordings/2025-05-07 --out gaze.mp4',
    'physiolens overlay recordings/2025-05-07 --scanpath --max-fixations 5 --time 300 --out frame.png',
    'physiolens overlay recordings/2025-05-07 --picture poster.png --gaze --out check.mp4',
    'physiolens overlay recordings/2025-05-07 --pose layout.csv --meters-per-unit 0.0003125 --undistort --out pose.mp4',
  ],
  async run(args, terminal, signal) {
    if (args.positionals.length !== 1) throw new UsageError('Name one recording or video.');
    const [input, out, layers, overwrite] = [
      args.positionals[0],
      args.required('out'),
      chosenLayers(args),
      args.has('overwrite'),
    ];
    const picture = /\.(png|jpe?g)$/i.test(out);
    if (!picture && !/\.mp4$/i.test(out)) throw new UsageError('--out must end in .mp4, .png or .jpg.');
    const { quality } = checkedAsUsage(() =>
      readOptions('The command', { quality: args.number('quality') }, overlayVideoRules),
    );
    const [selector, undistort] = [selectorFlag(args, 'time') ?? {}, args.has('undistort')];

    const seconds = secondsFlags(args);

    const isVideo = isVideoName(input) || (await isPictureFolder(input));
    const recording = isVideo ? undefined : await openRecording(input, { ...openOptions(args), signal });
    const scene = await recording?.sceneVideo({ signal });
    const clip = scene ?? (await openVideo(input, { ...videoOptions(args), signal }));
    try {
      const sources = scene?.description.parts.flatMap(({ files }) => files.map(({ source }) => source)) ?? [];
      await new OutputFolder(dirname(out), overwrite, [
        input,
        ...sources.filter((source) => typeof source === 'string'),
      ]).checkFree(basename(out));
      if (undistort && !scene?.camera)
        throw new UsageError(`--undistort needs a recording with a camera model, and ${input} has none.`);
      const frames = chosenFrames(clip, seconds ? framesWithin(clip.times, seconds) : selector, picture);
      const built = await buildOverlays(args, clip, recording, frames, terminal, signal);
      const onProgress = terminal.progress(basename(out));
      if (picture)
        await (
          await frame(clip, frames.start, built.overlays, { undistort, signal })
        ).save(out, { quality, overwrite });
      const written = picture
        ? undefined
        : await save(clip, built.overlays, out, { ...frames, undistort, quality, overwrite, signal, onProgress });

      const all = [...(recording?.warnings ?? []), ...built.warnings, ...(written ?? clip).warnings];
      const [warnings, frameCount] = [mergeWarnings(all), written?.frameCount ?? 1];
      terminal.warn(warnings);
      terminal.print(
        `${input} → ${out}: ${picture ? `frame ${frames.start}` : `${frameCount} frames`}${layers.length > 0 ? ` with ${layers.join(', ')}` : ''}`,
      );
      terminal.printJson({
        out,
        overlays: layers,
        undistorted: undistort,
        frameCount,
        width: clip.width,
        height: clip.height,
        warnings,
      });
      return 0;
    } finally {
      await (recording ?? clip).close();
    }
  },
};
