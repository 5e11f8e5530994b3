// The files that go with recordings: layouts, pictures, areas, edits and sections.
import { decodeText } from '../../../io/text.js';
import { invalidInput, type Warning } from '../../../runtime/errors.js';
import type { Aoi } from '../../../subpaths/eye.js';
import { Table } from '../../../table/table.js';
import { changesAnything } from '../../../tracking/recording/edits/edits.js';
import { EDITS_FORMAT, formatEdits } from '../../../tracking/recording/edits/file.js';
import { recordingsFor } from '../../../tracking/recording/edits/match.js';
import { baseName } from '../parts/controls.js';
import type { ProjectContext } from './context.js';
import { editsOf } from './work.js';

export type SideKind = 'layout' | 'picture' | 'areas' | 'edits' | 'sections';

const HEAD_BYTES = 4096;

/** What a file seems to be, by its name or its first lines. Its own reader then judges it. */
export async function sideKindOf(file: File): Promise<SideKind | undefined> {
  const name = baseName(file.name);
  if (/\.(png|jpe?g)$/i.test(name)) return 'picture';
  if (name.startsWith('surface_definitions')) return 'layout';
  if (!/\.(csv|tsv|txt|json)$/i.test(name)) return undefined;
  const bytes = new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer());
  const head = await Promise.resolve()
    .then(() => decodeText(bytes, name).text.toLowerCase())
    .catch(() => '');
  if (head.includes(EDITS_FORMAT)) return 'edits';
  if (/\btimestamp\b|_timestamp|start_time|recording_id"/.test(head)) return undefined;
  if (/(marker|tag)[ _]?(name|id)|"markers"|"contour"/.test(head)) return 'layout';
  const hasShapes = /width|radius|points|vertices|max[ _]?x|x[ _]?max|\b(right|x2|w|shape)\b/.test(head);
  if (hasShapes && /\b(name|aoi|label|area)/.test(head)) return 'areas';
  if (/\brecording\b/.test(head.split('\n', 1)[0])) return 'sections';
  return /layout/i.test(name) ? 'layout' : /aoi|areas/i.test(name) ? 'areas' : undefined;
}

/** A file on a disk can no longer be read once it has been saved over. */
const inMemory = async (file: File): Promise<File> =>
  new File([await file.arrayBuffer()], baseName(file.name), { lastModified: file.lastModified });

async function takeEdits({ worker, dataset, names, desk }: ProjectContext, file: File): Promise<Warning[]> {
  const { recordings: entries } = await worker.neon.readEdits(file);
  const fitted = entries.filter(changesAnything).map((entry) => {
    const [recording, ...others] = recordingsFor(entry, entries, dataset.recordings);
    const index = others.length > 0 ? -1 : dataset.recordings.indexOf(recording);
    return { entry, edits: index < 0 ? [] : [{ ...entry, id: recording.id, name: names[index] }] };
  });
  const unused = fitted.filter(({ edits }) => edits.length === 0).map(({ entry }) => entry.name ?? entry.id);
  const message = `${file.name} has edits for ${unused.join(', ')}, which fit no recording here.`;
  if (unused.length > 0 && unused.length === fitted.length) throw invalidInput(message);
  desk.change({ edits: fitted.flatMap(({ edits }) => edits) });
  desk.markSaved('edits');
  return unused.length > 0 ? [{ code: 'RECORDING_MISSING', message }] : [];
}

/** Reads a file into the work, as one step that can be undone. A file that cannot be read changes nothing. */
export async function takeSideFile(context: ProjectContext, kind: SideKind, given: File): Promise<readonly Warning[]> {
  const { worker, desk } = context;
  const file = await inMemory(given);
  if (kind === 'edits') return takeEdits(context, file);
  if (kind === 'areas') {
    const { aois, warnings } = await worker.eye.readAois(file);
    desk.change({ areas: aois });
    desk.markSaved('areas');
    return warnings;
  }
  if (kind === 'sections') {
    const { warnings } = await worker.neon.openTable(file);
    desk.change({ sections: file, groupBy: undefined });
    return warnings;
  }
  if (kind === 'picture') await worker.video.Frame.read(file);
  const layouts = kind === 'layout' ? await worker.surface.readLayouts(file) : [];
  const names = layouts.length > 1 ? layouts.map(({ surfaceName = '' }) => surfaceName) : undefined;
  desk.change({ surface: { kind, file, names, name: names?.[0] }, draft: undefined, space: 'surface' });
  return [];
}

/** Areas as the file that `--aois` takes. */
export function areasCsv(areas: readonly Aoi[]): string {
  const side = (key: 'minX' | 'minY' | 'maxX' | 'maxY'): number[] =>
    areas.map((area) => (area.shape === 'polygon' ? NaN : area[key]));
  const points = areas.map((area) => (area.shape === 'polygon' ? JSON.stringify(area.points) : ''));
  return new Table({
    name: areas.map(({ name }) => name),
    shape: areas.map(({ shape }) => shape),
    'min x': side('minX'),
    'min y': side('minY'),
    'max x': side('maxX'),
    'max y': side('maxY'),
    ...(points.some(Boolean) && { points }),
  }).toCsv();
}

/** Every recording is listed, so that the file can be given with any one of them. */
export function editsJson({ dataset, names, desk }: ProjectContext): string {
  const recordings = names.map((name, i) => ({ id: dataset.recordings[i].id, name, ...editsOf(desk.work, name) }));
  return formatEdits({ recordings });
}
