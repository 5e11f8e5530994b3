import type { DecodedPicture } from './codec-session.js';
import type { PacketDecoder } from './packet-decoder.js';
import type { PacketList } from './packet-list.js';

/** Codecs in which a packet of a few bytes can mean "no new picture". */
const MAY_SKIP = /^(mpeg4|msmpeg4v\d|wmv\d|vc1|h263)$/;
const SKIP_BYTES = 8;

/** H.264 and HEVC reorder across at most 16 pictures, so twice that shows whether a stream does. */
const PROBED_PICTURES = 32;
/** Where so many pictures in a row all come from every other packet, each takes two. */
const FIELD_PICTURES = 8;

export interface FrameOrder {
  /** For each frame, the label of its packet. */
  readonly labels: Int32Array;
  /** For each frame, in the stream's time base; NaN where the file has none. */
  readonly timestamps: Float64Array;
  /** How many packets should be shown but are known not to decode, as when what they refer to is not in the file. */
  readonly lost: number;
}

const ascending = (values: readonly number[]): boolean => values.every((value, i) => i === 0 || value >= values[i - 1]);

/** Whether some packet is shown before the one that is stored before it. */
export const showsReordering = (stamps: Float64Array): boolean =>
  stamps.some((stamp, label) => label > 0 && stamp < stamps[label - 1]);

/** Whether a fresh decoder's first pictures come one from each packet, in the order of these. */
export async function keepsStoredOrder(
  decoder: PacketDecoder,
  packetCount: number,
  step: () => Promise<void>,
): Promise<boolean> {
  for (let label = 0; label < Math.min(packetCount, PROBED_PICTURES); label++) {
    if ((await decoder.next(step))?.label !== label) return false;
  }
  return true;
}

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

/** At most so many pictures follow a keyframe in the file and are shown before it. */
const LEADING_PICTURES = 16;

/** The order of a stream in which some packets, or all, have no timestamp. */
async function orderUntimed(
  shown: readonly number[],
  stamps: Float64Array,
  first: DecodedPicture,
  decoder: PacketDecoder,
  step: () => Promise<void>,
): Promise<number[]> {
  const decoded = new Set([first.label]);
  let reorders = first.reorders;
  const decodeUpTo = async (count: number): Promise<void> => {
    while (decoded.size < count) {
      const picture = await decoder.next(step);
      if (!picture) return;
      decoded.add(picture.label);
      reorders ||= picture.reorders;
    }
  };
  await decodeUpTo(PROBED_PICTURES);
  // Trimming leaves pictures that refer to what was cut away, and Matroska has no timestamp for what comes before 0.
  const rest = shown.filter((label) => decoded.has(label) || label > first.label + LEADING_PICTURES);
  if (rest.every((label) => !Number.isNaN(stamps[label]))) return rest.sort((a, b) => stamps[a] - stamps[b]);
  if (!reorders && ascending([...decoded])) return rest;
  await decodeUpTo(Infinity);
  const isShown = new Set(shown);
  return [...decoded].filter((label) => isShown.has(label));
}

/**
 * Finds which packets become frames, and in which order. `first` is the stream's first picture, just out of `decoder`,
 * and `stamps` says when each packet is shown. `plainOrder` says that these are already known to be right.
 *
 * Timestamps settle this for nearly every file. But AVI and WMV give the order of storage only, and some codecs have
 * packets that yield no picture; there the one exact way is to decode the stream once.
 */
export async function findFrameOrder(
  packets: PacketList,
  stamps: Float64Array,
  { codec, cutOff, plainOrder }: { codec: string; cutOff: boolean; plainOrder: boolean },
  first: DecodedPicture,
  decoder: PacketDecoder,
  step: () => Promise<void>,
): Promise<FrameOrder> {
  const timestampOf = (label: number): number => stamps[label];
  const shown = packets.where(({ hidden }) => !hidden);
  if (shown.some((label) => Number.isNaN(stamps[label]))) {
    const labels = await orderUntimed(shown, stamps, first, decoder, step);
    decoder.takeDamaged();
    const timestamps = Float64Array.from(labels, timestampOf);
    return { labels: Int32Array.from(labels), timestamps, lost: shown.length - labels.length };
  }
  const timestampsShowOrder = plainOrder || showsReordering(stamps);
  const hasPts = !packets.some(({ pts, hidden }) => !hidden && Number.isNaN(pts));

  let decodeAll = MAY_SKIP.test(codec) && packets.some(({ size }) => size <= SKIP_BYTES);
  decodeAll ||= first.reorders && !hasPts;
  // A stream copied out of such a container keeps timestamps in stored order, so look before believing them.
  const probe = !timestampsShowOrder && (first.reorders || (!hasPts && codec === 'h264'));
  // Interlaced H.264 may have a packet for each field, which only the splitter of MPEG-TS and bare streams marks.
  const mayHoldFields = first.interlaced && codec === 'h264' && Number.isNaN(packets.at(0).offset);
  let holdsFields = false;

  const decoded = [first.label];
  while (decodeAll || ((probe || mayHoldFields) && decoded.length < PROBED_PICTURES)) {
    const picture = await decoder.next(step);
    if (!picture) break;
    decodeAll ||= probe && (picture.label < decoded[decoded.length - 1] || (picture.reorders && !hasPts));
    decoded.push(picture.label);
    if (mayHoldFields && decoded.length === FIELD_PICTURES) {
      holdsFields = decoded.every((label) => (label - first.label) % 2 === 0);
      decodeAll ||= holdsFields;
    }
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
  for (const label of [...labels, ...unplaced]) kept.fill(1, label, label + (holdsFields ? 2 : 1));
  return {
    labels: Int32Array.from(labels),
    timestamps,
    lost: shown.filter(
      (label) => !kept[label] && (refused.has(label) || !MAY_SKIP.test(codec) || packets.at(label).size > SKIP_BYTES),
    ).length,
  };
}
