import { realpath } from 'node:fs/promises';
import { basename, dirname, sep } from 'node:path';
import { PhysiolensError } from '../../../runtime/errors.js';
import type { Recording, Table } from '../../../subpaths/neon.js';
import { UsageError, type Arguments, type Flag } from '../shell/arguments.js';
import { OutputFolder } from '../shell/output-folder.js';
import type { Terminal } from '../shell/terminal.js';

export const OUT_FLAGS: Readonly<Record<string, Flag>> = {
  out: { value: 'FILE', help: 'Write the table as .csv, .tsv, .arrow or .feather' },
  overwrite: { help: 'Replace a file that is already there' },
};

export const inputFiles = (args: Arguments): string[] => [
  ...args.positionals,
  ...['blinks', 'events', 'aois', 'sections', 'layout', 'picture', 'background', 'edits'].flatMap(
    (flag) => args.text(flag) ?? [],
  ),
];

/** Fails before the work where `--out` is in the way. A recording's own files, such as its fixations.csv, always are. */
export async function checkOutFile(args: Arguments, recordings: readonly (Recording | undefined)[]): Promise<void> {
  const out = args.text('out');
  if (out === undefined) return;
  if (!/\.(csv|tsv|arrow|feather)$/i.test(out))
    throw new UsageError('--out must end in .csv, .tsv, .arrow or .feather.');
  const existing = await realpath(out).catch(() => undefined);
  for (const recording of recordings) {
    const folder = recording?.folder.path;
    if (folder !== undefined && existing?.startsWith((await realpath(folder)) + sep))
      throw new PhysiolensError(
        'ALREADY_EXISTS',
        `${out} is within the recording, whose files are never replaced. Choose another --out.`,
      );
  }
  await new OutputFolder(dirname(out), args.has('overwrite'), inputFiles(args)).checkFree(basename(out));
}

function cellText(value: unknown): string {
  if (typeof value !== 'number') return String(value);
  return Number.isNaN(value) ? '–' : String(Number(value.toFixed(3)));
}

/** A table for people, turned so that each column is a line, in blocks of a few rows. */
export function turned(table: Table): string {
  const [rows, names] = [table.toRows(), table.columns.filter((name) => !name.endsWith('[ns]'))];
  const blocks: string[] = [];
  for (let first = 0; first < rows.length; first += 3) {
    const columns = [names, ...rows.slice(first, first + 3).map((row) => names.map((name) => cellText(row[name])))];
    const widths = columns.map((cells) => Math.max(...cells.map(({ length }) => length)));
    blocks.push(
      names
        .map((_, line) =>
          columns
            .map((cells, i) => cells[line].padEnd(widths[i]))
            .join('  ')
            .trimEnd(),
        )
        .join('\n'),
    );
  }
  return blocks.join('\n\n');
}

/** Writes the table where `--out` says, and prints it, or `summary` in its place. `others` are files already written. */
export async function deliver(
  table: Table,
  args: Arguments,
  terminal: Terminal,
  summary?: string,
  others: readonly string[] = [],
): Promise<void> {
  const out = args.text('out');
  if (out !== undefined) await table.save(out, { overwrite: args.has('overwrite') });
  const files = [...(out === undefined ? [] : [out]), ...others];
  terminal.warn(table.warnings);
  terminal.print((summary ?? turned(table)) + (files.length > 0 ? `\nWritten to ${files.join(', ')}` : ''));
  terminal.printJson({ rows: table.toRows(), files, warnings: table.warnings });
}
