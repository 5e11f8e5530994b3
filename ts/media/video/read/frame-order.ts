import type { DecodedPicture } from './codec-session.js';
import type { PacketDecoder } from './packet-decoder.js';
import { showTimestamp, type PacketList } from './packet-list.js';

/** Codecs in which a packet of a few bytes can mean "no new picture". */
const MAY_SKIP = /^(mpeg4|msmpeg4v\d|wmv\d|vc1|h263)$/;
const SKIP_BYTES = 8;

/** H.264 and HEVC reorder across at most 16 pictures, so twice that shows whether a stream does. */
const PROBED_PICTURES = 32;

export interface FrameOrder {
  /** For each frame, the label of its packet. */
  readonly labels: Int32Array;
  /** For each frame, in the stream's time base. They never decrease. */
  readonly timestamps: Float64Array;
  /** How many packets should be shown but are known not to decode, as when what they refer to is not in the file. */
  readonly lost: number;
}

const ascending = (values: readonly number[]): boolean => values.every((value, i) => i === 0 || value >= values[i - 1]);

/**
 * Where the last group of reordered pictures begins, among labels in display order. In a file that is cut off, some of
 * that group may be missing, and then the places of the others in time are not known.
 */
function lastGroupStart(labels: readonly number[]): number {
  let latest = -1;
  const latestSoFar = labels.map((label) => (latest = Math.max(latest, label)));
  let start = labels.length - 1;
  for (let earliest = labels[start]; start > 1 && latestSoFar[start - 1] > earliest;) {
    earliest = Math.min(earliest, labels[--start]);
  }
  return start;
}

/**
 * Finds which packets become frames, and in which order. `first` is the stream's first picture, just out of `decoder`.
 *
 * Timestamps settle this for nearly every file. But AVI and WMV give the order of storage only, and some codecs have
 * packets that yield no picture; there the one exact way is to decode the stream once.
 */
export async function findFrameOrder(
  packets: PacketList,
  { codec, cutOff }: { codec: string; cutOff: boolean },
  first: DecodedPicture,
  decoder: PacketDecoder,
  step: () => Promise<void>,
): Promise<FrameOrder> {
  const timestampOf = (label: number): number => showTimestamp(packets.at(label));
  const shown = packets.where(({ hidden }) => !hidden);
  const timestampsShowOrder = packets.some(
    (packet, label) => label > 0 && showTimestamp(packet) < timestampOf(label - 1),
  );
  const hasPts = !packets.some(({ pts }) => Number.isNaN(pts));

  let decodeAll = MAY_SKIP.test(codec) && packets.some(({ size }) => size <= SKIP_BYTES);
  decodeAll ||= first.reorders && !hasPts;
  // A stream copied out of such a container keeps timestamps in stored order, so look before believing them.
  const probe = !timestampsShowOrder && (first.reorders || (!hasPts && codec === 'h264'));

  const decoded = [first.label];
  while (decodeAll || (probe && decoded.length < PROBED_PICTURES)) {
    const picture = await decoder.next(step);
    if (!picture) break;
    decodeAll ||= picture.label < decoded[decoded.length - 1] || (picture.reorders && !hasPts);
    decoded.push(picture.label);
  }
  const unplaced = decodeAll && cutOff && !ascending(decoded) ? decoded.splice(lastGroupStart(decoded)) : [];

  const decodable = (label: number): boolean => timestampOf(label) >= timestampOf(first.label);
  const labels = decodeAll
    ? [...new Set(decoded)].filter((label) => label >= 0 && label < packets.length && !packets.at(label).hidden)
    : shown.filter(decodable).sort((a, b) => timestampOf(a) - timestampOf(b));
  const timestamps = Float64Array.from(labels, timestampOf).sort();
  if (first.reorders && !hasPts && timestamps.length > 2) {
    // An AVI encoder that holds pictures back fills the wait with empty slots, which are no pause in the video.
    timestamps[0] = Math.max(timestamps[0], 2 * timestamps[1] - timestamps[2]);
  }
  const [kept, refused] = [new Uint8Array(packets.length), new Set(decoder.takeDamaged())];
  for (const label of [...labels, ...unplaced]) kept[label] = 1;
  return {
    labels: Int32Array.from(labels),
    timestamps,
    lost: shown.filter(
      (label) => !kept[label] && (refused.has(label) || !MAY_SKIP.test(codec) || packets.at(label).size > SKIP_BYTES),
    ).length,
  };
}
