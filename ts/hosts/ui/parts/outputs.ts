// Tables and plots on show, with the buttons that save them.
import type { Table } from '../../../table/index.js';
import { button, download, figure, grid, hint, row, stack } from './controls.js';
import { h, type Child } from './dom.js';

const PREVIEW_ROWS = 50;
/** Narrower than this, a plot's labels would overlap. */
const MIN_PLOT_WIDTH = 460;
const PNG_SCALE = 2;

export const fileName = (stem: string, name: string, ending: string): string =>
  `${stem}.${name.toLowerCase().replaceAll(' ', '-')}.${ending}`;

export const plotWidthIn = ({ clientWidth }: HTMLElement, most = 900): number =>
  Math.min(Math.max(clientWidth - 32, MIN_PLOT_WIDTH), most);

function cellText(value: unknown): string {
  if (typeof value !== 'number') return typeof value === 'string' ? value : '';
  return Number.isNaN(value) ? '' : String(Number.isInteger(value) ? value : Number(value.toPrecision(4)));
}

/** The first rows, without the columns that only a program reads. */
export function preview(table: Table): Child[] {
  const columns = table.columns.filter((name) => !/\[ns]$|^(recording|section) id$/.test(name));
  const rows = table.slice(0, PREVIEW_ROWS).toRows();
  return [
    grid(
      columns,
      rows.map((cells) => columns.map((name) => cellText(cells[name]))),
    ),
    rows.length < table.length && hint(`The first ${rows.length} of ${table.length} rows. The CSV file has all.`),
  ];
}

export const saveTable = (name: string, table: Table): void => download(name, new Blob([...table.csvChunks()]));

/** A button for each table that there is, which saves it as `<stem>.<name>.csv`. */
export function tableDownloads(
  stem: string,
  tables: Record<string, Table | undefined>,
  saved?: () => void,
): HTMLElement {
  const offer = (name: string, table: Table): HTMLElement =>
    button(`${name} CSV`, () => {
      saveTable(fileName(stem, name, 'csv'), table);
      saved?.();
    });
  return row(...Object.entries(tables).map(([name, table]) => table && offer(name, table)));
}

async function savePng(name: string, image: HTMLImageElement): Promise<void> {
  await image.decode();
  const canvas = h('canvas', { width: PNG_SCALE * image.naturalWidth, height: PNG_SCALE * image.naturalHeight });
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  canvas.toBlob((blob) => blob && download(name, blob));
}

export function savablePlot(stem: string, name: string, drawing: string, description: string): HTMLElement {
  const image = figure(drawing, description);
  const buttons = row(
    button(`${name} SVG`, () => download(fileName(stem, name, 'svg'), drawing)),
    button(`${name} PNG`, () => savePng(fileName(stem, name, 'png'), image)),
  );
  return h('div', { class: 'plot' }, stack(image, buttons));
}
