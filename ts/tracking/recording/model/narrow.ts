// One stretch of a recording's clock as a recording of its own.
import type { Warning } from '../../../runtime/errors.js';
import { clockSpans, type ClockSpan } from '../../../table/clock-spans.js';
import { CLOCK } from '../../../table/columns.js';
import { Events, Stream } from '../../../table/index.js';
import { NS_PER_S } from '../../../table/timestamps.js';
import { matchingClocks, onClocks } from '../clock/align.js';
import { EVENT_NAMES, STREAM_NAMES, type Loader, type Loaders, type RecordingContents } from './contents.js';
import { FRAME_INDEX, frameStream, type VideoFiles, type VideoPart } from './video-files.js';

const withoutJumps = (warnings: readonly Warning[]): Warning[] => warnings.filter(({ code }) => code !== 'CLOCK_JUMP');

function tableOn(
  table: Stream | Events,
  spans: readonly ClockSpan[],
  index: number,
  firstFrame: number,
): Stream | Events {
  const placed = onClocks(table, spans);
  const clocks = placed.numbers(CLOCK);
  const { columns, options } = placed.filter((row) => clocks[row] === index).toData();
  columns.delete(CLOCK);
  const frames = columns.get(FRAME_INDEX);
  if (frames instanceof Float64Array)
    columns.set(
      FRAME_INDEX,
      frames.map((frame) => frame - firstFrame),
    );
  const own = { ...options, warnings: withoutJumps(placed.warnings), copy: false };
  return table instanceof Stream ? new Stream(columns, { ...own, camera: table.camera }) : new Events(columns, own);
}

/** The frames on one of the recording's clocks, and how many come before them. */
function videoOn(video: VideoFiles, spans: readonly ClockSpan[], index: number): { files: VideoFiles; first: number } {
  const clock = matchingClocks(clockSpans(frameStream(video.parts, [])), spans).indexOf(index);
  let first = 0;
  const parts = video.parts.flatMap((part): VideoPart[] => {
    const clocks = part.clocks ?? new Float64Array(part.timestamps.length);
    first += clocks.filter((own) => own < clock).length;
    const from = clocks.indexOf(clock);
    const to = clocks.lastIndexOf(clock) + 1;
    if (from < 0) return [];
    const timestamps = part.timestamps.slice(from, to);
    const stretch = { from, of: part.timestamps.length };
    return [{ files: part.files, timestamps, estimated: part.estimated?.slice(from, to), stretch }];
  });
  return { files: { ...video, parts, warnings: withoutJumps(video.warnings) }, first };
}

/** `whole` loads the tables of the whole recording, whose clocks are `spans`. */
export function contentsOnClock(
  found: RecordingContents,
  whole: Loaders,
  spans: readonly ClockSpan[],
  index: number,
): RecordingContents {
  const { scene, eyes, camera } = found.loaders;
  const video = (load: Loader<VideoFiles> | undefined): Loader<VideoFiles> | undefined =>
    load && (async (task) => videoOn(await load(task), spans, index).files);
  const tables = [...STREAM_NAMES, ...EVENT_NAMES].flatMap((name) => {
    const load = whole[name];
    if (!load) return [];
    const narrowed: Loader<Stream | Events> = async (task) => {
      const table = await load(task);
      const first = scene && table.has(FRAME_INDEX) ? videoOn(await scene(task), spans, index).first : 0;
      return tableOn(table, spans, index, first);
    };
    return [[name, narrowed] as const];
  });
  const { firstTimestamp, lastTimestamp } = spans[index];
  return {
    ...found,
    startTime: firstTimestamp,
    durationS: Number(lastTimestamp - firstTimestamp) / NS_PER_S,
    loaders: { ...(Object.fromEntries(tables) as Loaders), camera, scene: video(scene), eyes: eyes?.map(video) },
  };
}
