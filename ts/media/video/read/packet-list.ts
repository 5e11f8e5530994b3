import type { CodecSession, Packet } from './codec-session.js';

/** The timestamp that says when a packet is shown, as far as the container knows. */
export const showTimestamp = ({ dts, pts }: Packet): number => (Number.isNaN(pts) ? dts : pts);

const NUMBERS = 6;
const [KEY, HIDDEN] = [1, 2];

/** Every whole packet of a stream, in stored order. A packet's place here is its label. */
export class PacketList {
  /** Six numbers for each packet. An hour has 100,000 packets, and every worker holds the list. */
  readonly rows: Float64Array;
  readonly length: number;
  #byPosition: Map<number, number[]> | undefined;

  constructor(rows: Float64Array) {
    this.rows = rows;
    this.length = rows.length / NUMBERS;
  }

  /**
   * Lists a freshly opened file. `step` is told how many of its bytes are behind. `fault` is what was wrong with the
   * container on the way, or ''.
   */
  static async read(
    session: CodecSession,
    step: (done: number) => Promise<void>,
    dropLast: boolean,
  ): Promise<{ list: PacketList; fault: string }> {
    const numbers: number[] = [];
    const complaintAboutHeader = session.loggedError();
    let fault = '';
    for (;;) {
      const packet = await session.readPacket();
      if (packet === 'damaged' || (packet !== 'end' && packet.incomplete)) fault = 'a frame is incomplete';
      if (typeof packet === 'string') break;
      const { position, offset, size, pts, dts, key, hidden, incomplete } = packet;
      if (!incomplete) numbers.push(position, size, pts, dts, (key ? KEY : 0) | (hidden ? HIDDEN : 0), offset);
      await step(Math.max(position, 0) + size);
    }
    if (dropLast) numbers.splice(-NUMBERS);
    const list = new PacketList(Float64Array.from(numbers));
    return { list, fault: (complaintAboutHeader ? '' : session.loggedError()) || fault };
  }

  /** `label` must be one of the list's. */
  at(label: number): Packet {
    const [rows, at] = [this.rows, NUMBERS * label];
    const [key, hidden] = [(rows[at + 4] & KEY) !== 0, (rows[at + 4] & HIDDEN) !== 0];
    return {
      position: rows[at],
      offset: rows[at + 5],
      size: rows[at + 1],
      pts: rows[at + 2],
      dts: rows[at + 3],
      key,
      hidden,
      incomplete: false,
    };
  }

  /** The labels of the packets that pass a test. */
  where(test: (packet: Packet, label: number) => boolean): number[] {
    const labels: number[] = [];
    for (let label = 0; label < this.length; label++) if (test(this.at(label), label)) labels.push(label);
    return labels;
  }

  some(test: (packet: Packet, label: number) => boolean): boolean {
    for (let label = 0; label < this.length; label++) if (test(this.at(label), label)) return true;
    return false;
  }

  /** The label of a packet that was read again; `likely` is tried first. */
  identify(packet: Packet, likely: number): number | undefined {
    const matches = (label: number): boolean => {
      const listed = label < this.length ? this.at(label) : undefined;
      return (
        listed?.position === packet.position &&
        listed.size === packet.size &&
        // An offset names a packet exactly, and the timestamp of one that has it depends on where reading began.
        (Number.isNaN(packet.offset)
          ? Object.is(showTimestamp(listed), showTimestamp(packet))
          : listed.offset === packet.offset)
      );
    };
    if (matches(likely)) return likely;
    if (!this.#byPosition) {
      this.#byPosition = new Map();
      for (let label = 0; label < this.length; label++) {
        const { position } = this.at(label);
        const labels = this.#byPosition.get(position);
        if (labels) labels.push(label);
        else this.#byPosition.set(position, [label]);
      }
    }
    return this.#byPosition.get(packet.position)?.find(matches);
  }
}
