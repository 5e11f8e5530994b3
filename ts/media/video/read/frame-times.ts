import { invalidInput, type Warning } from '../../../runtime/errors.js';
import type { StreamInfo } from './codec-session.js';
import { showTimestamp, type PacketList } from './packet-list.js';

/** FFmpeg's guess too. */
export const ASSUMED_RATE_HZ = 25;

/** Files in these containers can be joined end to end, each with its own clock. */
const JOINABLE = ['mpeg', 'mpegts'];
/** A stream that lacks decoding timestamps goes back by less than this where it reorders pictures. */
const RESTART_S = 0.25;

export function assumedRateWarning(name: string): Warning {
  const message = `${name} has no timestamps and states no frame rate, so its times assume ${ASSUMED_RATE_HZ} Hz. Give frameRate (--frame-rate).`;
  return { code: 'FRAME_RATE_ASSUMED', message };
}

/** The time from one frame to the next, in the stream's time base. */
function frameTicks({ statedRate, timeBase }: StreamInfo, timestamps: Float64Array): number {
  const secondsPerTick = timeBase[0] / timeBase[1];
  if (statedRate > 0) return 1 / statedRate / secondsPerTick;
  const sorted = timestamps.toSorted();
  const steps = sorted.map((timestamp, i) => timestamp - sorted[i - 1]).filter((step) => step > 0);
  return steps.sort().at(steps.length >> 1) ?? 1 / ASSUMED_RATE_HZ / secondsPerTick;
}

/** The labels at which the stream's clock has gone back. */
function findRestarts(packets: PacketList, { timeBase }: StreamInfo): number[] {
  let previous = -Infinity;
  return packets.where(({ pts, dts }) => {
    if (Number.isNaN(dts)) return false;
    const backS = ((previous - dts) * timeBase[0]) / timeBase[1];
    previous = dts;
    return backS > (dts < pts ? 0 : RESTART_S);
  });
}

/** When each packet is shown, on a clock that never starts again; NaN where the file does not say. */
export function showTimestamps(packets: PacketList, stream: StreamInfo): { stamps: Float64Array; restarts: number } {
  const stamps = Float64Array.from({ length: packets.length }, (_, label) => showTimestamp(packets.at(label)));
  const restarts = JOINABLE.includes(stream.container) ? findRestarts(packets, stream) : [];
  let before = stamps.subarray(0, restarts.at(0) ?? 0);
  const ticks = frameTicks(stream, before);
  restarts.forEach((start, i) => {
    const part = stamps.subarray(start, restarts.at(i + 1));
    const last = before.reduce((latest, stamp) => (stamp > latest ? stamp : latest), -Infinity);
    const first = part.reduce((earliest, stamp) => (stamp < earliest ? stamp : earliest), Infinity);
    part.set(part.map((stamp) => stamp - first + last + ticks));
    before = part;
  });
  return { stamps, restarts: restarts.length };
}

/** MPEG lets a frame go without a timestamp where it follows the one before at the stream's rate. */
function filled(timestamps: Float64Array, ticks: number): Float64Array {
  const firstKnown = timestamps.findIndex((timestamp) => !Number.isNaN(timestamp));
  let previous = timestamps[firstKnown] - (firstKnown + 1) * ticks;
  return timestamps.map((timestamp) => {
    previous = Number.isNaN(timestamp) ? previous + ticks : Math.max(previous, timestamp);
    return previous;
  });
}

/** Each frame's time in seconds, from its timestamp or else from a rate. */
export function frameTimes(
  name: string,
  timestamps: Float64Array,
  stream: StreamInfo,
  givenRate: number | undefined,
): { times: Float64Array; timesAssumed: boolean } {
  if (timestamps.every(Number.isNaN)) {
    const rate = givenRate ?? (stream.statedRate || undefined);
    return { times: timestamps.map((_, i) => i / (rate ?? ASSUMED_RATE_HZ)), timesAssumed: rate === undefined };
  }
  if (givenRate !== undefined) {
    throw invalidInput(`${name} has timestamps of its own, so frameRate (--frame-rate) is not for it.`);
  }
  const whole = timestamps.some(Number.isNaN) ? filled(timestamps, frameTicks(stream, timestamps)) : timestamps;
  const [numerator, denominator] = stream.timeBase;
  return { times: whole.map((timestamp) => (timestamp * numerator) / denominator), timesAssumed: false };
}
