import type { ByteSource } from '../io/source.js';
import type { Warning } from '../runtime/errors.js';
import { startTask, type TaskOptions } from '../runtime/task.js';
import { CodecSession, type DecodedPicture, type StreamInfo } from './codec-session.js';
import { missingBytes } from './declared-size.js';
import { findFrameOrder } from './frame-order.js';
import { PacketDecoder } from './packet-decoder.js';
import { PacketList, showTimestamp } from './packet-list.js';

/** What one pass over a file finds out. */
export interface CodecIndex {
  readonly stream: StreamInfo;
  readonly list: PacketList;
  /** For each frame, the label of its packet and its time in seconds. */
  readonly labels: Int32Array;
  readonly times: Float64Array;
  /** The first picture, without its pixels. */
  readonly first: DecodedPicture;
  readonly warnings: readonly Warning[];
}

/** Sets up a decoder and runs it to the first picture, before which some streams carry their only parameter sets. */
export async function startDecoding(
  session: CodecSession,
  list: PacketList,
  step: () => Promise<void>,
): Promise<{ decoder: PacketDecoder; first: DecodedPicture }> {
  session.openDecoder(await session.open(false));
  const decoder = new PacketDecoder(session, list);
  const first = await decoder.next(step);
  if (!first) throw session.damaged('it holds no frame that can be decoded');
  return { decoder, first };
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
  const list = await PacketList.read(session, step, missing > 0 && stream.container === 'asf');
  if (list.packets.some((packet) => Number.isNaN(showTimestamp(packet))))
    throw session.damaged('a frame has no timestamp');

  const { decoder, first } = await startDecoding(session, list, stepAtEnd);
  const { labels, timestamps, lost } = await findFrameOrder(
    list.packets,
    { ...stream, cutOff: missing > 0 },
    first,
    decoder,
    stepAtEnd,
  );
  if (labels.length === 0) throw session.damaged('none of its frames is shown');
  const times = timestamps.map((timestamp) => (timestamp * stream.timeBase[0]) / stream.timeBase[1]);

  const warnings: Warning[] = [];
  const warn = (code: string, what: string): number => warnings.push({ code, message: `${source.name} ${what}.` });
  if (missing > 0 || list.fault) {
    const what = missing > 0 ? `is cut off, ${missing} bytes short` : `is cut off or damaged (${list.fault})`;
    warn(
      'TRUNCATED_FILE',
      `${what}. ${times.length} frames can be read, up to ${times[times.length - 1].toFixed(3)} s`,
    );
  }
  if (lost > 0) warn('LOST_FRAMES', `has ${lost} frames that cannot be decoded. They are left out`);
  if (first.tags.hdr)
    warn('HDR_VIDEO', "is HDR video. Its levels follow another curve than ordinary video's, and are not converted");
  return { index: { stream, list, labels, times, first: { ...first, planes: [] }, warnings }, decoder };
}
