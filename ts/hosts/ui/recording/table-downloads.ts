import type { Table } from '../../../table/index.js';
import { button, download, row } from '../parts/controls.js';

/** A button for each table that there is, which saves it as `<stem>.<name>.csv`. */
export function tableDownloads(stem: string, tables: Record<string, Table | undefined>): HTMLElement {
  const offer = (name: string, table: Table): HTMLElement =>
    button(`${name} CSV`, () =>
      download(`${stem}.${name.toLowerCase().replaceAll(' ', '-')}.csv`, new Blob([...table.csvChunks()])),
    );
  return row(...Object.entries(tables).map(([name, table]) => table && offer(name, table)));
}
