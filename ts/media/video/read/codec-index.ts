import type { ByteSource } from '../../../io/source.js';
import type { Warning } from '../../../runtime/errors.js';
import { startTask, type TaskOptions } from '../../../runtime/tasks/task.js';
import { CodecSession, type DecodedPicture, type StreamChoice, type StreamInfo } from './codec-session.js';
import { missingBytes } from './declared-size.js';
import { checksumOf, EXACT_CODECS } from './exactness.js';
import { findFrameOrder, keepsStoredOrder, showsReordering } from './frame-order.js';
import { frameTimes, showTimestamps } from './frame-times.js';
import { PacketDecoder } from './packet-decoder.js';
import { PacketList } from './packet-list.js';
import { traitWarnings } from './traits.js';

export interface IndexOptions extends TaskOptions {
  track?: number;
  frameRate?: number;
  /** Whether another decoder may be held to the first frame. If not, opening need not always decode that. */
  wantsChecksum?: () => Promise<boolean>;
}

/** What one pass over a file finds out. It is plain data, so that workers need not make the pass again. */
export interface CodecIndex {
  readonly choice: StreamChoice;
  readonly stream: StreamInfo;
  /** The rows of a `PacketList`. */
  readonly packets: Float64Array;
  /** For each frame, the label of its packet and its time in seconds. */
  readonly labels: Int32Array;
  readonly times: Float64Array;
  readonly timesAssumed: boolean;
  /** The first picture, without its pixels. */
  readonly first: DecodedPicture;
  /** Of the first frame's samples, where that is the first picture, was decoded, and another decoder can be held to it. */
  readonly firstChecksum: number | undefined;
  readonly warnings: readonly Warning[];
}

async function newDecoder(session: CodecSession, list: PacketList, lumaOnly = false): Promise<PacketDecoder> {
  session.openDecoder(await session.open(false), lumaOnly);
  return new PacketDecoder(session, list);
}

/** Another decoder for a listed file. It reads up to the first picture, where some streams have their only parameters. */
export async function resumeDecoding(
  source: ByteSource,
  { choice, packets, first }: CodecIndex,
  step: () => Promise<void>,
  lumaOnly = false,
): Promise<PacketDecoder> {
  const session = await CodecSession.create(source, choice);
  const decoder = await newDecoder(session, new PacketList(packets), lumaOnly);
  await session.withHeadersOnly(() => decoder.skipThrough(first.label, step));
  return decoder;
}

/** Opens a file for listing, in the module of rare codecs only if the common one cannot read it. */
async function openSession(source: ByteSource, track: number | undefined): Promise<CodecSession> {
  const common = await CodecSession.create(source, { module: 'codec', track });
  if ((await common.openIfKnown(true))?.hasDecoder) return common;
  const rare = await CodecSession.create(source, { module: 'rare', track });
  await rare.open(true);
  return rare;
}

/** Whether the timestamps give the order of a stream that may reorder, and its first packet is shown first. */
async function hasPlainOrder(
  session: CodecSession,
  list: PacketList,
  stamps: Float64Array,
  step: () => Promise<void>,
): Promise<boolean> {
  const { container, codec } = session.describe();
  if (container !== 'mov' || !['h264', 'hevc'].includes(codec) || list.length === 0 || !list.at(0).key) return false;
  if (list.some(({ pts, hidden }, label) => hidden || Number.isNaN(pts) || stamps[label] < stamps[0])) return false;
  if (showsReordering(stamps)) return true;
  // An encoder that was free to reorder delays all its pictures, even if it then keeps their order.
  if (codec !== 'h264' || list.at(0).pts === list.at(0).dts) return false;
  const decoder = await newDecoder(session, list);
  return session.withHeadersOnly(() => keepsStoredOrder(decoder, list.length, step));
}

/** A decoder that reorders holds the first picture back for several more, which take most of the time to open a file. */
async function firstPicture(
  decoder: PacketDecoder,
  mayHurry: boolean,
  step: () => Promise<void>,
): Promise<DecodedPicture | undefined> {
  if (mayHurry) {
    const picture = await decoder.alone(step);
    // Fields are counted by decoding on.
    if (picture && !picture.damaged && !picture.interlaced) return picture;
    await decoder.restartAt(0);
  }
  return decoder.next(step);
}

/** All that an H.264 stream's first picture tells but its pixels, for a stream in plain order. */
async function firstHeaders(
  session: CodecSession,
  decoder: PacketDecoder,
  step: () => Promise<void>,
): Promise<DecodedPicture | undefined> {
  const picture = await session.withHeadersOnly(() => decoder.alone(step));
  if (picture && !picture.interlaced) return { ...picture, damaged: false, planes: [] };
  await decoder.restartAt(0);
  return undefined;
}

/** Lists a file's frames. The decoder that comes back can go on to read them. */
export async function indexVideo(
  source: ByteSource,
  { track, frameRate, wantsChecksum, ...task }: IndexOptions,
): Promise<{ index: CodecIndex; decoder: PacketDecoder }> {
  const step = startTask(task, source.size);
  const stepAtEnd = (): Promise<void> => step(source.size);
  const session = await openSession(source, track);
  const { container } = session.describe();
  session.checkDecodable(session.describe());
  const missing = await missingBytes(source, container);
  // These hand out what there is of a cut-off packet as if it were whole.
  const dropLast = missing > 0 && ['asf', 'mpegts'].includes(container);
  const { list, fault } = await PacketList.read(session, step, dropLast);
  const stream = session.describe();
  const { stamps, restarts } = showTimestamps(list, stream);

  const plainOrder = await hasPlainOrder(session, list, stamps, stepAtEnd);
  const decoder = await newDecoder(session, list);
  const headersSuffice = plainOrder && stream.codec === 'h264' && !(await wantsChecksum?.());
  const headers = headersSuffice ? await firstHeaders(session, decoder, stepAtEnd) : undefined;
  const first = headers ?? (await firstPicture(decoder, plainOrder, stepAtEnd));
  if (!first) throw session.noPicture();
  const checksum = !headers && EXACT_CODECS.includes(stream.codec) ? checksumOf(first) : undefined;
  const { labels, timestamps, lost } = await findFrameOrder(
    list,
    stamps,
    { ...stream, cutOff: missing > 0, plainOrder },
    first,
    decoder,
    stepAtEnd,
  );
  if (labels.length === 0) throw session.damaged('none of its frames is shown');
  const { times, timesAssumed } = frameTimes(source.name, timestamps, stream, frameRate);

  const warnings: Warning[] = [];
  const warn = (code: string, what: string): number => warnings.push({ code, message: `${source.name} ${what}.` });
  if (missing > 0 || fault) {
    const what = missing > 0 ? `is cut off, ${missing} bytes short` : `is cut off or damaged (${fault})`;
    warn(
      'TRUNCATED_FILE',
      `${what}. ${times.length} frames can be read, up to ${times[times.length - 1].toFixed(3)} s`,
    );
  }
  if (lost > 0) warn('LOST_FRAMES', `has ${lost} frames that cannot be decoded. They are left out`);
  if (restarts > 0) {
    const what = `has a clock that starts again ${restarts} times, as in joined recordings`;
    warn(
      'TIMES_RESTARTED',
      `${what}. Each part is put straight after the one before, so any pause between them is lost`,
    );
  }
  warnings.push(...traitWarnings(source.name, stream, first, track));
  return {
    index: {
      choice: session.choice,
      stream,
      packets: list.rows,
      labels,
      times,
      timesAssumed,
      first: { ...first, planes: [] },
      firstChecksum: labels[0] === first.label ? checksum : undefined,
      warnings,
    },
    decoder,
  };
}
