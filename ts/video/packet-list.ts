import type { CodecSession, Packet } from './codec-session.js';

/** The timestamp by which a container finds a packet. */
export const seekTimestamp = ({ dts, pts }: Packet): number => (Number.isNaN(dts) ? pts : dts);

/** The timestamp that says when a packet is shown, as far as the container knows. */
export const showTimestamp = ({ dts, pts }: Packet): number => (Number.isNaN(pts) ? dts : pts);

/** Every whole packet of a stream, in stored order. A packet's place here is its label. */
export class PacketList {
  readonly packets: readonly Packet[];
  /** What was wrong with the container on the way, or ''. */
  readonly fault: string;
  #byPosition: Map<number, number[]> | undefined;

  constructor(packets: readonly Packet[], fault = '') {
    this.packets = packets;
    this.fault = fault;
  }

  /** Lists a freshly opened file. `step` is told how many of its bytes are behind. */
  static async read(
    session: CodecSession,
    step: (done: number) => Promise<void>,
    dropLast: boolean,
  ): Promise<PacketList> {
    const packets: Packet[] = [];
    const complaintAboutHeader = session.loggedError();
    let fault = '';
    for (;;) {
      const packet = await session.readPacket();
      if (packet === 'damaged' || (packet !== 'end' && packet.incomplete)) fault = 'a frame is incomplete';
      if (typeof packet === 'string') break;
      if (!packet.incomplete) packets.push(packet);
      await step(Math.max(packet.position, 0) + packet.size);
    }
    if (dropLast) packets.pop();
    return new PacketList(packets, (complaintAboutHeader ? '' : session.loggedError()) || fault);
  }

  /** The label of a packet that was read again; `likely` is tried first. */
  identify(packet: Packet, likely: number): number | undefined {
    const matches = (label: number): boolean => {
      const listed = this.packets.at(label);
      return (
        listed?.position === packet.position &&
        listed.size === packet.size &&
        Object.is(showTimestamp(listed), showTimestamp(packet))
      );
    };
    if (matches(likely)) return likely;
    if (!this.#byPosition) {
      this.#byPosition = new Map();
      for (const [label, { position }] of this.packets.entries()) {
        const labels = this.#byPosition.get(position);
        if (labels) labels.push(label);
        else this.#byPosition.set(position, [label]);
      }
    }
    return this.#byPosition.get(packet.position)?.find(matches);
  }
}
