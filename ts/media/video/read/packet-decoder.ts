import type { CodecSession, DecodedPicture } from './codec-session.js';
import type { PacketList } from './packet-list.js';

export type PacketSession = Pick<CodecSession, 'open' | 'seek' | 'readPacket' | 'send' | 'receive' | 'resetDecoder'>;

/** Decodes a listed stream from any packet on. It knows labels, and nothing of frame numbers or times. */
export class PacketDecoder {
  readonly #session: PacketSession;
  readonly #list: PacketList;
  /** The label of a packet that has been read and not yet sent. */
  #pending: number | undefined;
  #nextLabel = 0;
  #ended = false;
  readonly #damaged: number[] = [];

  /** The session's file and decoder must be freshly opened. */
  constructor(session: PacketSession, list: PacketList) {
    this.#session = session;
    this.#list = list;
  }

  /** The label of the first packet that has not been decoded yet. */
  get nextLabel(): number {
    return this.#nextLabel;
  }

  /** The labels that the decoder has refused or patched up since the last restart or call of this. */
  takeDamaged(): number[] {
    return this.#damaged.splice(0);
  }

  /** Forgets all references, and goes on from the packet with this label. */
  async restartAt(label: number): Promise<void> {
    this.#session.resetDecoder();
    this.#ended = false;
    this.#damaged.length = 0;
    this.#nextLabel = label;
    // A container may land after the timestamp asked for, or nowhere. Aim earlier each time, and at last reopen.
    for (let aim = label, back = 1; aim > 0; aim -= back, back *= 4) {
      if (!(await this.#session.seek(this.#list.at(aim)))) continue;
      const packet = await this.#session.readPacket();
      this.#pending = typeof packet === 'string' ? undefined : this.#list.identify(packet, aim);
      if (this.#pending !== undefined && this.#pending <= label) return;
    }
    this.#pending = undefined;
    await this.#session.open(false);
  }

  /** Decodes the packets up to this label, and drops their pictures. */
  async skipThrough(label: number, step: () => Promise<void>): Promise<void> {
    while (this.#nextLabel <= label && !this.#ended) {
      if (this.#session.receive() === 'again') await this.#sendNext();
      await step();
    }
  }

  /** The next picture in display order, or `undefined` after the last. `step` is awaited after each packet. */
  async next(step: () => Promise<void>): Promise<DecodedPicture | undefined> {
    for (;;) {
      const picture = this.#session.receive();
      if (typeof picture !== 'string') {
        if (picture.damaged) this.#damaged.push(picture.label);
        return picture;
      }
      if (this.#ended) return undefined;
      if (picture === 'damaged') this.#damaged.push(this.#nextLabel - 1);
      else await this.#sendNext();
      await step();
    }
  }

  /** The next packet's picture, without the later packets that a decoder would wait for. Only `restartAt` may follow. */
  async alone(step: () => Promise<void>): Promise<DecodedPicture | undefined> {
    await this.#sendNext();
    if (!this.#ended) this.#session.send('end');
    this.#ended = true;
    return this.next(step);
  }

  async #sendNext(): Promise<void> {
    let label = this.#pending;
    this.#pending = undefined;
    while (label === undefined || label < this.#nextLabel) {
      const packet = this.#nextLabel < this.#list.length ? await this.#session.readPacket() : 'end';
      if (typeof packet === 'string') {
        this.#ended = true;
        this.#session.send('end');
        return;
      }
      label = this.#list.identify(packet, this.#nextLabel);
    }
    this.#nextLabel = label + 1;
    if (!this.#session.send(label)) this.#damaged.push(label);
  }
}
