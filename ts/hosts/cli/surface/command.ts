import { realpath } from 'node:fs/promises';
import { formatJson } from '../../../io/json.js';
import { invalidInput } from '../../../runtime/errors.js';
import { open } from '../../../subpaths/neon.js';
import { mapRecording, readLayout, type Layout, type MappingSummary } from '../../../subpaths/surface.js';
import { markerLayout, markerSheets } from '../../../view/plot/markers.js';
import { toPng } from '../../../view/plot/save.js';
import { surfaceHeatmap } from '../../../view/plot/surface.js';
import { UsageError } from '../shell/arguments.js';
import type { Command } from '../shell/command.js';
import { OutputFolder } from '../shell/output-folder.js';
import { OPEN_FLAGS, openOptions } from '../shell/recording-flags.js';
import { readSettings, SURFACE_FLAGS, type Settings } from './settings.js';

const FILES = [
  'markers.csv',
  'contours.csv',
  'homographies.csv',
  'gaze.csv',
  'fixations.csv',
  'pose.csv',
  'heatmap.png',
  'layout.png',
  'summary.json',
];

async function drawLayout(layout: Layout, { surfaceSize, sizeMm }: Settings, out: OutputFolder): Promise<string[]> {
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

/** A Cloud recording has a gaze.csv and a fixations.csv of its own. */
async function checkApart(recording: string | undefined, out: string): Promise<void> {
  if (recording === undefined || (await realpath(recording)) !== (await realpath(out).catch(() => out))) return;
  throw invalidInput(`${out} is the recording itself, whose files would be replaced. Choose another --out.`);
}

function describe(summary: MappingSummary, out: string): string {
  const {
    framesLocated,
    framesRead,
    shareLocated,
    medianErrorPx,
    percentile95ErrorPx,
    gazeSamples,
    gazeSamplesMapped,
  } = summary;
  const error = `Reprojection error: median ${medianErrorPx.toFixed(2)} px, 95th percentile ${percentile95ErrorPx.toFixed(2)} px`;
  return [
    `Surface located in ${framesLocated} of ${framesRead} frames (${(100 * shareLocated).toFixed(1)}%)`,
    ...(framesLocated > 0 ? [`${error}, ${summary.lensCorrected ? 'with' : 'without'} lens correction`] : []),
    `Gaze mapped: ${gazeSamplesMapped} of ${gazeSamples} samples`,
    `Written to ${out}`,
  ].join('\n');
}

export const surfaceCommand: Command = {
  usage: '<recording> --layout FILE --out DIR',
  description:
    'Maps gaze and fixations onto a surface with markers, or onto a bright screen. Writes gaze.csv, fixations.csv,\nmarkers.csv or contours.csv, homographies.csv, heatmap.png, layout.png and summary.json.',
  flags: { ...SURFACE_FLAGS, ...OPEN_FLAGS },
  examples: [
    'physiolens surface --draw-only --layout layout.csv --surface-size 1920,1080 --out setup',
    'physiolens surface recordings/2025-05-07 --layout layout.csv --out on-screen',
  ],
  async run(args, terminal, signal) {
    const drawOnly = args.has('draw-only');
    if (args.positionals.length !== (drawOnly ? 0 : 1))
      throw new UsageError(drawOnly ? '--draw-only takes no recording.' : 'Name one recording.');
    const [layoutFile, settings, overwrite] = [args.required('layout'), readSettings(args), args.has('overwrite')];
    const out = new OutputFolder(args.required('out'), overwrite, [layoutFile, ...args.positionals]);
    const layout = await readLayout(layoutFile, { coordinateSystem: settings.mapping.coordinateSystem });
    if (drawOnly) {
      const files = await drawLayout(layout, settings, out);
      terminal.warn(layout.warnings);
      terminal.print(files.join('\n'));
      terminal.printJson({ files, warnings: layout.warnings });
      return 0;
    }
    const stray = layout.contour && ['meters-per-unit', 'min-contrast', 'min-markers'].find((flag) => args.has(flag));
    if (stray)
      throw new UsageError(`--${stray} is for a layout of markers, and ${layoutFile} is a screen's four corners.`);

    const recording = await open(args.positionals[0], { ...openOptions(args), signal });
    try {
      await checkApart(recording.folder.path, out.path);
      for (const name of FILES) await out.checkFree(name);
      const onProgress = terminal.progress('Searching frames');
      const mapped = await mapRecording(recording, { layout }, { ...settings.mapping, signal, onProgress });
      const { detections, homographies, gaze, fixations, pose, summary } = mapped;
      const { surfaceSize } = settings;
      const files: string[] = [];
      for (const [name, table] of Object.entries({
        [layout.contour ? 'contours' : 'markers']: detections,
        homographies,
        gaze,
        fixations,
        pose,
      })) {
        await table?.save(out.pathOf(`${name}.csv`), { overwrite });
        if (table) files.push(`${name}.csv`);
      }
      const write = async (name: string, content: string | Uint8Array): Promise<void> => {
        await out.write(name, content);
        files.push(name);
      };
      await write('heatmap.png', await toPng(await surfaceHeatmap(gaze, layout, { surfaceSize, fixations })));
      if (!layout.contour) await write('layout.png', await toPng(await markerLayout(layout, { surfaceSize })));
      await write(
        'summary.json',
        formatJson({ formatVersion: 1, recordingId: recording.id, ...summary, camera: homographies.camera }),
      );
      for (const name of FILES.filter((file) => !files.includes(file))) await out.removeStale(name);

      terminal.warn(summary.warnings);
      terminal.print(describe(summary, out.path));
      terminal.printJson({ ...summary, files: files.map((name) => out.pathOf(name)) });
      return 0;
    } finally {
      await recording.close();
    }
  },
};
