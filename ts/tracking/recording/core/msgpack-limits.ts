const MAX_DEPTH = 200;

/** From the tag 0xc4 on: the bytes that hold a length, and the bytes that follow besides what it counts. */
const LENGTH_BYTES = [1, 2, 4, 1, 2, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 2, 4, 2, 4];
const FIXED_BYTES = [0, 0, 0, 1, 1, 1, 4, 8, 1, 2, 4, 8, 1, 2, 4, 8, 2, 3, 5, 9, 17, 0, 0, 0, 0, 0, 0, 0];

/**
 * Walks over a msgpack value without building it, and throws where it is nested too deeply or promises more than it
 * holds. The decoder makes each array as long as it says it is, so a few bytes could take gigabytes.
 */
export function checkMsgpack(bytes: Uint8Array): void {
  let at = 0;
  const skip = (depth: number): void => {
    if (depth > MAX_DEPTH) throw new Error('values are nested too deeply');
    if (at >= bytes.length) throw new Error('it is cut off');
    const tag = bytes[at++];
    let items = 0;
    if (tag >= 0x80 && tag < 0xa0) items = (tag & 15) * (tag < 0x90 ? 2 : 1);
    else if (tag >= 0xa0 && tag < 0xc0) at += tag & 31;
    else if (tag >= 0xc4 && tag < 0xe0) {
      let length = 0;
      for (let i = 0; i < LENGTH_BYTES[tag - 0xc4]; i++) length = 256 * length + (bytes.at(at++) ?? 0);
      if (tag >= 0xdc) items = length * (tag < 0xde ? 1 : 2);
      else at += length + FIXED_BYTES[tag - 0xc4];
    }
    for (let i = 0; i < items; i++) skip(depth + 1);
  };
  skip(0);
}
