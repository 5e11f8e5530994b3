import { GLYPHS } from '../../media/drawing/glyphs.js';

/** The size of labels, in the units in which every figure is laid out. */
export const FONT_SIZE = 13;

/** The width of text in DejaVu Sans, which is wider than most fonts that stand in for it. */
export function textWidth(label: string, fontSize = FONT_SIZE): number {
  let hundredths = 0;
  for (const character of label) hundredths += Object.hasOwn(GLYPHS, character) ? GLYPHS[character][0] : 100;
  return (hundredths * fontSize) / 100;
}

/** Text on one line, cut short with an ellipsis where it would be wider than `room`. */
export function shortened(label: string, room: number, fontSize = FONT_SIZE): string {
  const line = label.replace(/\s+/g, ' ');
  if (textWidth(line, fontSize) <= room) return line;
  let kept = '';
  for (const character of line) {
    if (textWidth(`${kept}${character}…`, fontSize) > room) break;
    kept += character;
  }
  return `${kept}…`;
}

/** Text broken between words into lines that fit `room`. */
export function wrapped(label: string, room: number, fontSize = FONT_SIZE): string[] {
  const lines: string[] = [];
  for (const word of label.split(/\s+/).filter(Boolean)) {
    const longer = `${lines.at(-1) ?? ''} ${word}`;
    if (lines.length > 0 && textWidth(longer, fontSize) <= room) lines[lines.length - 1] = longer;
    else lines.push(shortened(word, room, fontSize));
  }
  return lines;
}
