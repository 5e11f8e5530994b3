// The parts of a page. Each function takes text, and gives HTML in which that text stays text.
import { escapeXml } from '../svg.js';

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1f2933; background: white; max-width: 1180px; margin: 0 auto; padding: 16px 24px 64px; overflow-wrap: break-word; }
h1 { margin-bottom: 0; }
h2 { margin: 40px 0 8px; border-bottom: 1px solid #d5d8dd; }
p, ul { max-width: 80ch; }
nav a { margin-right: 16px; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 14px; }
th, td { padding: 4px 10px; border-bottom: 1px solid #e5e7eb; text-align: left; vertical-align: bottom; }
td { white-space: nowrap; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
.poor { background: #fde8d7; font-weight: 600; }
.tiles { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 360px), 1fr)); gap: 8px; align-items: end; }
figure { margin: 8px 0; break-inside: avoid; }
figure svg { max-width: 100%; height: auto; }
summary { cursor: pointer; }
`;

export const tag = (name: string, text: string): string => `<${name}>${escapeXml(text)}</${name}>`;
export const list = (items: readonly string[]): string => `<ul>${items.map((item) => tag('li', item)).join('')}</ul>`;
export const figure = (svg: string): string => `<figure>${svg}</figure>`;
export const tiles = (svgs: readonly string[]): string => `<div class="tiles">${svgs.map(figure).join('')}</div>`;

export interface Cell {
  readonly text: string;
  /** Set off, as a value to look into. */
  readonly poor?: boolean;
}

export interface ReportColumn {
  readonly head: string;
  readonly numeric?: boolean;
  readonly cells: readonly Cell[];
}

export function table(columns: readonly ReportColumn[]): string {
  const cell = (name: string, { text, poor }: Cell, numeric = false): string => {
    const classes = [numeric && 'number', poor && 'poor'].filter(Boolean).join(' ');
    return `<${name}${classes && ` class="${classes}"`}>${escapeXml(text)}</${name}>`;
  };
  const head = columns.map(({ head: text, numeric }) => cell('th', { text }, numeric)).join('');
  const rows = columns[0].cells.map(
    (_, row) => `<tr>${columns.map(({ cells, numeric }) => cell('td', cells[row], numeric)).join('')}</tr>`,
  );
  return `<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>\n${rows.join('\n')}\n</tbody></table></div>`;
}

/** A page that loads nothing and runs nothing. `lead` and the sections' contents are HTML; an empty section is left out. */
export function page(title: string, lead: string, sections: Readonly<Record<string, readonly string[]>>): string {
  const present = Object.entries(sections).filter(([, parts]) => parts.length > 0);
  const idOf = (heading: string): string => heading.toLowerCase().replaceAll(' ', '-');
  return [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">`,
    `${tag('title', title)}<style>${STYLE}</style></head><body>`,
    tag('h1', title),
    lead,
    `<nav>${present.map(([heading]) => `<a href="#${idOf(heading)}">${heading}</a>`).join(' ')}</nav>`,
    ...present.flatMap(([heading, parts]) => [`<h2 id="${idOf(heading)}">${heading}</h2>`, ...parts]),
    '</body></html>\n',
  ].join('\n');
}
