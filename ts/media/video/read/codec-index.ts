import type { ByteSource } from '../../../io/source.js';
import type { Warning } from '../../../runtime/errors.js';
import { startTask, type TaskOptions } from '../../../runtime/tasks/task.js';
import { CodecSession, type DecodedPicture, type StreamInfo } from './codec-session.js';
import { missingBytes } from './declared-size.js';
import { checksumOf, EXACT_CODECS } from './exactness.js';
import { findFrameOrder } from './frame-order.js';
import { PacketDecoder } from './packet-decoder.js';
import { PacketList, showTimestamp } from './packet-list.js';

/** What one pass over a file finds out. It is plain data, so that workers need not make the pass again. */
export interface CodecIndex {
  readonly stream: StreamInfo;
  /** The rows of a `PacketList`. */
  readonly packets: Float64Array;
  /** For each frame, the label of its packet and its time in seconds. */
  readonly labels: Int32Array;
  readonly times: Float64Array;
  /** The first picture, without its pixels. */
  readonly first: DecodedPicture;
  /** Of the first frame's samples, where that is the first picture and another decoder can be held to it. */
  readonly firstChecksum: number | undefined;
  readonly warnings: readonly Warning[];
}

async function newDecoder(session: CodecSession, list: PacketList): Promise<PacketDecoder> {
  session.openDecoder(await session.open(false));
  return new PacketDecoder(session, list);
}

/** Another decoder for a listed file. It reads up to the first picture, where some streams have their only parameters. */
export async function resumeDecoding(
  source: ByteSource,
  { packets, first }: CodecIndex,
  step: () => Promise<void>,
): Promise<PacketDecoder> {
  const decoder = await newDecoder(await CodecSession.create(source), new PacketList(packets));
  await decoder.skipThrough(first.label, step);
  return decoder;
}

/** Lists a file's frames. The decoder that comes back can go on to read them. */
export async function indexVideo(
  source: ByteSource,
  task: TaskOptions,
): Promise<{ index: CodecIndex; decoder: PacketDecoder }> {
  const step = startTask(task, source.size);
  const stepAtEnd = (): Promise<void> => step(source.size);
  const session = await CodecSession.create(source);
  const stream = await session.open(true);
  const missing = await missingBytes(source, stream.container);
  // ASF hands out what there is of a cut-off packet as if it were whole.
  const { list, fault } = await PacketList.read(session, step, missing > 0 && stream.container === 'asf');
  if (list.some((packet) => Number.isNaN(showTimestamp(packet)))) throw session.damaged('a frame has no timestamp');

  const decoder = await newDecoder(session, list);
  const first = await decoder.next(stepAtEnd);
  if (!first) throw session.damaged('it holds no frame that can be decoded');
  const checksum = EXACT_CODECS.includes(stream.codec) ? checksumOf(first) : undefined;
  const { labels, timestamps, lost } = await findFrameOrder(
    list,
    { ...stream, cutOff: missing > 0 },
    first,
    decoder,
    stepAtEnd,
  );
  if (labels.length === 0) throw session.damaged('none of its frames is shown');
  const times = timestamps.map((timestamp) => (timestamp * stream.timeBase[0]) / stream.timeBase[1]);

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
  if (first.tags.hdr)
    warn('HDR_VIDEO', "is HDR video. Its levels follow another curve than ordinary video's, and are not converted");
  return {
    index: {
      stream,
      packets: list.rows,
      labels,
      times,
      first: { ...first, planes: [] },
      firstChecksum: labels[0] === first.label ? checksum : undefined,
      warnings,
    },
    decoder,
  };
}
