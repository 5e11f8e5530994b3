// Puts text and finished plots together on one page.
import { COLOURS } from '../figure.js';
import { escapeXml } from '../svg.js';
import { FONT_SIZE, wrapped } from '../text-size.js';

export interface Block {
  readonly height: number;
  /** Its markup, with the top-left corner here. */
  draw(x: number, y: number): string;
}

interface TextStyle {
  readonly left: number;
  readonly width: number;
  readonly fontSize?: number;
  readonly colour?: string;
}

const LINE_SPACING = 1.4;

/** Each text on lines of its own. */
export function paragraphs(texts: readonly string[], style: TextStyle): Block {
  const { left, width, fontSize = FONT_SIZE, colour = COLOURS.ink } = style;
  const lines = texts.flatMap((each) => wrapped(each, width, fontSize));
  const step = Math.round(LINE_SPACING * fontSize);
  const line = (words: string, x: number, y: number): string =>
    `<text x="${x}" y="${y}" font-size="${fontSize}" fill="${colour}">${escapeXml(words)}</text>`;
  return {
    height: step * lines.length,
    draw: (x, y) => lines.map((words, i) => line(words, x + left, y + fontSize + i * step)).join(''),
  };
}

export const svgBlock = (svg: string, left: number, height: number): Block => ({
  height,
  draw: (x, y) => `<g transform="translate(${x + left},${y})">${svg}</g>`,
});

export const sideBySide = (blocks: readonly Block[], step: number): Block => ({
  height: Math.max(...blocks.map(({ height }) => height)),
  draw: (x, y) => blocks.map((block, i) => block.draw(x + i * step, y)).join(''),
});

/** Empty blocks take no gap. */
export function stacked(blocks: readonly Block[], gap: number): Block {
  const filled = blocks.filter(({ height }) => height > 0);
  const topOf = (i: number): number => filled.slice(0, i).reduce((sum, { height }) => sum + height + gap, 0);
  return {
    height: topOf(filled.length) - gap,
    draw: (x, y) => filled.map((block, i) => block.draw(x, y + topOf(i))).join(''),
  };
}
