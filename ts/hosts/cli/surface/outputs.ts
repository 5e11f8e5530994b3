import { formatJson } from '../../../io/json.js';
import type { AoiSet } from '../../../subpaths/eye.js';
import type { Recording } from '../../../subpaths/neon.js';
import * as overlay from '../../../subpaths/overlay.js';
import { layoutTable, type Layout, type MappedSurface } from '../../../subpaths/surface.js';
import type { Table } from '../../../table/table.js';
import { FRAME_INDEX } from '../../../tracking/surface/inputs/columns.js';
import { markerLayout, markerSheets } from '../../../view/plot/markers.js';
import { toPng } from '../../../view/plot/save.js';
import { surfaceHeatmap, surfaceScanpath } from '../../../view/plot/surface.js';
import type { OutputFolder } from '../shell/output-folder.js';
import { plotFile, type PlotSettings } from '../shell/plot-flags.js';
import type { Settings } from './settings.js';

const TABLES = ['markers', 'contours', 'homographies', 'gaze', 'fixations', 'pose'];
const PLOTS = ['heatmap', 'scanpath', 'layout'];

/** All that a run can write. layout.csv is not among them, since that is also the usual name of the input. */
export const FILES = [
  ...TABLES.map((name) => `${name}.csv`),
  ...PLOTS.flatMap((name) => [`${name}.png`, `${name}.svg`]),
  'surface.png',
  'outline.jpg',
  'summary.json',
];

export interface Outputs {
  readonly settings: Settings;
  readonly plots: PlotSettings;
  readonly aois: AoiSet | undefined;
  readonly overwrite: boolean;
}

/** Surfaces' names as folders' names that every system allows and tells apart. */
export function folderNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const plain =
      name
        .replace(/[^\p{L}\p{N}_-]+/gu, '-')
        .replace(/^-+|-+$/g, '')
        .slice(0, 60) || 'surface';
    let folder = plain;
    for (let copy = 2; taken.has(folder.toLowerCase()); copy++) folder = `${plain}-${copy}`;
    taken.add(folder.toLowerCase());
    return folder;
  });
}

/** Writes a layout as pictures, and its markers as sheets to print. Returns the paths. */
export async function drawLayout(layout: Layout, { mapping, sizeMm }: Settings, out: OutputFolder): Promise<string[]> {
  const { surfaceSize = layout.surfaceSize } = mapping;
  const pictures = new Map<string, string | Uint8Array>([
    ['layout.png', await toPng(await markerLayout(layout, { surfaceSize }))],
  ]);
  // Cropped to its markers, a picture that fills the screen would not have them where the layout says.
  if (surfaceSize) pictures.set('screen.png', await toPng(await markerLayout(layout, { surfaceSize, labels: false })));
  const sheets = await markerSheets(
    layout.markers.map(({ name }) => name),
    { sizeMm },
  );
  sheets.forEach((sheet, page) => pictures.set(`sheet-${page + 1}.svg`, sheet));
  for (const [name, content] of pictures) await out.write(name, content);
  return [...pictures.keys()].map((name) => out.pathOf(name));
}

async function picturesOf(
  recording: Recording,
  mapped: MappedSurface,
  { settings, plots, aois }: Outputs,
): Promise<Map<string, string | Uint8Array>> {
  const pictures = new Map<string, string | Uint8Array>();
  if (plots.format === 'none') return pictures;
  const { layout, homographies, gaze, fixations } = mapped;
  const { surfaceSize, keepBlinks, keepUnworn } = settings.mapping;
  const background = mapped.background?.picture;
  const shared = { ...plots.figure, surfaceSize, background, aois };
  const figures = {
    heatmap: await surfaceHeatmap(gaze, layout, { ...shared, fixations, keepBlinks, keepUnworn }),
    scanpath: fixations && (await surfaceScanpath(fixations, layout, shared)),
    layout: layout.contour ? undefined : await markerLayout(layout, { surfaceSize }),
  };
  for (const [name, svg] of Object.entries(figures)) {
    if (svg) pictures.set(`${name}.${plots.format}`, await plotFile(svg, plots));
  }
  if (homographies.length === 0) return pictures;
  if (background && settings.kind !== 'picture') pictures.set('surface.png', await background.encode('png'));
  const scene = await recording.sceneVideo();
  const middle = homographies.numbers(FRAME_INDEX)[homographies.length >> 1];
  const outlined = await overlay.frame(scene, middle, overlay.surface(scene, homographies, layout, { surfaceSize }));
  return pictures.set('outline.jpg', await outlined.encode('jpeg'));
}

/** Writes one surface's tables, pictures and summary, and returns their paths. */
export async function writeSurface(
  recording: Recording,
  mapped: MappedSurface,
  outputs: Outputs,
  out: OutputFolder,
): Promise<string[]> {
  const { layout, detections, homographies, gaze, fixations, pose, summary } = mapped;
  const tables: Record<string, Table | undefined> = {
    [layout.contour ? 'contours' : 'markers']: detections,
    homographies,
    gaze,
    fixations,
    pose,
    layout: outputs.settings.kind === 'define' ? await layoutTable(layout) : undefined,
  };
  const files: string[] = [];
  for (const [name, table] of Object.entries(tables)) {
    await table?.save(out.pathOf(`${name}.csv`), { overwrite: outputs.overwrite });
    if (table) files.push(`${name}.csv`);
  }
  const others = await picturesOf(recording, mapped, outputs);
  others.set(
    'summary.json',
    formatJson({ formatVersion: 1, recordingId: recording.id, ...summary, camera: homographies.camera }),
  );
  for (const [name, content] of others) await out.write(name, content);
  files.push(...others.keys());
  for (const name of FILES.filter((file) => !files.includes(file))) await out.removeStale(name);
  return files.map((name) => out.pathOf(name));
}
