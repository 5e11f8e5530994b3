import type { ByteSource } from '../../../io/source.js';

/** Reads the header of a top-level chunk, and returns the chunk's whole length; `undefined` where none is stated. */
type ChunkReader = (header: DataView) => number | undefined;

const HEADER_BYTES = 24;
/** Fragmented files have a chunk for every few frames; their demuxer notices a missing end by itself. */
const MAX_CHUNKS = 16;

const isName = (header: DataView, offset: number): boolean =>
  /^[\w ]{4}$/.test(String.fromCharCode(...new Uint8Array(header.buffer, offset, 4)));

const CHUNK_READERS: Partial<Record<string, ChunkReader>> = {
  mov(header) {
    if (!isName(header, 4)) return undefined;
    return header.getUint32(0) === 1 ? Number(header.getBigUint64(8)) : header.getUint32(0);
  },
  avi(header) {
    const length = header.getUint32(4, true);
    return header.getUint32(0) === 0x52494646 /* RIFF */ && length !== 0xffffffff ? 8 + length : undefined;
  },
  asf(header) {
    const headerOrData = [0x75b22630, 0x75b22636].includes(header.getUint32(0, true));
    return headerOrData ? Number(header.getBigUint64(16, true)) : undefined;
  },
  matroska(header) {
    if (![0x1a45dfa3 /* EBML */, 0x18538067 /* Segment */].includes(header.getUint32(0))) return undefined;
    const width = Math.clz32(header.getUint8(4)) - 23;
    if (width > 8) return undefined;
    const allOnes = (1n << BigInt(7 * width)) - 1n;
    const length = (header.getBigUint64(4) >> BigInt(64 - 8 * width)) & allOnes;
    return length === allOnes ? undefined : 4 + width + Number(length);
  },
};

/** MPEG-TS comes in packets of 188 bytes, and AVCHD puts 4 before each. Every packet starts with the same byte. */
async function missingFromLastPacket(source: ByteSource): Promise<number> {
  const start = await source.read(0, 1024);
  for (const length of [188, 192]) {
    const aligned = [0, 1, 2, 3].every((packet) => start[length - 188 + packet * length] === 0x47);
    if (aligned) return (length - (source.size % length)) % length;
  }
  return 0;
}

/** How many bytes a container says it has beyond the end of the file. Demuxers mostly end there without a word. */
export async function missingBytes(source: ByteSource, container: string): Promise<number> {
  if (container === 'mpegts') return missingFromLastPacket(source);
  let offset = 0;
  for (let chunk = 0; chunk < MAX_CHUNKS && offset + 8 <= source.size; chunk++) {
    const header = new Uint8Array(HEADER_BYTES);
    header.set(await source.read(offset, HEADER_BYTES));
    const length = CHUNK_READERS[container]?.(new DataView(header.buffer));
    if (!length) return 0;
    offset += length;
  }
  return Math.max(0, offset - source.size);
}
