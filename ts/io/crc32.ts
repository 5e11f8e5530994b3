let table: Int32Array | undefined;

/** The CRC-32 of zip and gzip. Pass the result so far as `previous` to continue it. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  table ??= new Int32Array(256).map((_, byte) => {
    for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
    return byte;
  });
  const steps = table;
  let crc = ~previous;
  for (let i = 0; i < bytes.length; i++) crc = steps[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
