import type { LenientDecoder } from '../text.js';

const [TAB, LF, CR, SPACE, QUOTE] = [9, 10, 13, 32, 34];

/** One row of a file, which quoted line breaks can spread over several lines. */
export interface CsvRecord {
  /** Without quotes, and without the blanks that stood outside quotes. */
  readonly cells: string[];
  /** Where the next record begins. */
  readonly next: number;
  readonly lines: number;
  /** How many of the cells were in quotes. */
  readonly quotedCells: number;
  /** What ended it: a line break, the end of the file, or the end of the file inside quotes. */
  readonly ending: 'line' | 'file' | 'quote';
}

/**
 * Splits the record that begins at `start`; `undefined` where more bytes are needed, which never happens with `final`.
 * A space as the delimiter stands for any run of spaces.
 */
export function splitRecord(
  bytes: Uint8Array,
  start: number,
  delimiter: string,
  final: boolean,
  decoder: LenientDecoder,
): CsvRecord | undefined {
  const separator = delimiter.charCodeAt(0);
  const cells: string[] = [];
  const end = bytes.length;
  let lines = 1;
  let quotedCells = 0;
  for (let at = start; ; at++) {
    while (bytes[at] === SPACE || (bytes[at] === TAB && separator !== TAB)) at++;
    let quoted: string | undefined;
    if (bytes[at] === QUOTE) {
      const first = ++at;
      quotedCells++;
      for (; at < end && (bytes[at] !== QUOTE || bytes[at + 1] === QUOTE); at++) {
        if (bytes[at] === QUOTE) at++;
        else if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) lines++;
      }
      if (at >= end) return final ? { cells, next: end, lines, quotedCells, ending: 'quote' } : undefined;
      quoted = decoder.decode(bytes.subarray(first, at++)).replaceAll('""', '"');
    }
    const first = at;
    while (at < end && bytes[at] !== separator && bytes[at] !== LF && bytes[at] !== CR) at++;
    // A carriage return at the very end may be half of a line break.
    if (!final && at >= end - (bytes[at] === CR ? 1 : 0)) return undefined;
    const plain = at > first ? decoder.decode(bytes.subarray(first, at)) : '';
    // Quotes around only the start of a cell are part of its text.
    if (quoted !== undefined) cells.push(plain.trim() ? `"${quoted}"${plain.trimEnd()}` : quoted);
    else if (plain || separator !== SPACE) cells.push(plain.trim());
    if (at >= end) return { cells, next: end, lines, quotedCells, ending: 'file' };
    if (bytes[at] !== separator) {
      return {
        cells,
        next: at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1),
        lines,
        quotedCells,
        ending: 'line',
      };
    }
  }
}

/** Whether a record holds nothing but blanks, the padding of an unfinished file or the end mark of DOS. */
export function isBlank({ cells, ending }: CsvRecord): boolean {
  // eslint-disable-next-line no-control-regex
  return ending !== 'quote' && cells.every((cell) => /^[\s\0\x1a]*$/.test(cell));
}
