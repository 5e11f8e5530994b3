import { PhysiolensError, type Warning } from '../runtime/errors.js';

/** What Windows-1252 has at 0x80 to 0x9f. Some releases of Node decode this code page as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Made on first use, because jsdom has no `TextDecoder` and importing must work there. */
let utf8: TextDecoder | undefined;

/** The UTF-16 byte order of a file that begins with `head`, from its byte-order mark or else from where its zeros lie. */
export function utf16Order(head: Uint8Array, name: string): 'utf-16le' | 'utf-16be' | undefined {
  const [a, b, c, d] = head;
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe && d === 0xff)) {
    throw new PhysiolensError('UNSUPPORTED_FORMAT', `${name} is UTF-32 text. Save it as UTF-8.`);
  }
  if (a === 0xff && b === 0xfe) return 'utf-16le';
  if (a === 0xfe && b === 0xff) return 'utf-16be';
  if (a !== 0 && b === 0 && c !== 0 && d === 0) return 'utf-16le';
  return a === 0 && b !== 0 && c === 0 && d !== 0 ? 'utf-16be' : undefined;
}

/** The bytes after any UTF-8 byte-order marks. */
export function withoutBom(bytes: Uint8Array): Uint8Array {
  while (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) bytes = bytes.subarray(3);
  return bytes;
}

/** Decodes UTF-8, or Windows-1252 where the bytes are not UTF-8, and remembers having had to. */
export class LenientDecoder {
  #guessed: string | undefined;

  decode(bytes: Uint8Array): string {
    utf8 ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
    try {
      return utf8.decode(bytes);
    } catch {
      let text = '';
      for (const byte of bytes)
        text += byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252[byte - 0x80] : String.fromCharCode(byte);
      this.#guessed ??= /.{0,20}[^\0-\x7f].{0,20}/.exec(text)?.[0];
      return text;
    }
  }

  /** No file says which code page it is in, so the guess is reported. */
  warnings(name: string): Warning[] {
    if (this.#guessed === undefined) return [];
    const message = `${name} is not UTF-8 and was read as Windows-1252. If "${this.#guessed}" is wrong, save it as UTF-8.`;
    return [{ code: 'ENCODING_GUESSED', message }];
  }
}

/** Decodes a whole text file in UTF-8, UTF-16 or Windows-1252. `name` is for messages. */
export function decodeText(bytes: Uint8Array, name: string): { text: string; warnings: Warning[] } {
  const order = utf16Order(bytes, name);
  if (order) return { text: new TextDecoder(order).decode(bytes), warnings: [] };
  const decoder = new LenientDecoder();
  return { text: decoder.decode(withoutBom(bytes)), warnings: decoder.warnings(name) };
}

/** What is left of a column's or key's name without letter case, spacing and punctuation. */
export function nameKey(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replaceAll('μ', 'u')
    .replaceAll('°', 'deg')
    .replace(/[^\p{L}\p{N}]/gu, '');
}
