import { realpath } from 'node:fs/promises';
import { invalidInput } from '../../../runtime/errors.js';
import { mergeWarnings } from '../../../runtime/warnings.js';
import { readAois } from '../../../subpaths/eye.js';
import { open } from '../../../subpaths/neon.js';
import {
  mapSurfaces,
  readLayout,
  readLayouts,
  type MappedSurface,
  type SurfaceInput,
} from '../../../subpaths/surface.js';
import { UsageError, type Arguments } from '../shell/arguments.js';
import type { Command } from '../shell/command.js';
import { OutputFolder } from '../shell/output-folder.js';
import { picturesAt } from '../shell/picture-flag.js';
import { PLOT_FLAGS, plotSettings } from '../shell/plot-flags.js';
import { OPEN_FLAGS, openOptions } from '../shell/recording-flags.js';
import { drawLayout, FILES, folderNames, writeSurface } from './outputs.js';
import { readSettings, SURFACE_FLAGS, type Settings } from './settings.js';

/** A Cloud recording has a gaze.csv and a fixations.csv of its own. */
async function checkApart(recording: string | undefined, out: string): Promise<void> {
  if (recording === undefined || (await realpath(recording)) !== (await realpath(out).catch(() => out))) return;
  throw invalidInput(`${out} is the recording itself, whose files would be replaced. Choose another --out.`);
}

async function surfacesOf(args: Arguments, { kind, definition, mapping }: Settings): Promise<SurfaceInput[]> {
  if (kind === 'define') return [{ define: definition }];
  if (kind === 'picture') return picturesAt(args.required('picture'));
  const file = args.required('layout');
  const layouts = await readLayouts(file, { coordinateSystem: mapping.coordinateSystem, surface: mapping.surface });
  const stray = ['meters-per-unit', 'min-contrast', 'min-markers'].find((flag) => args.has(flag));
  if (stray && layouts.some(({ contour }) => contour))
    throw new UsageError(`--${stray} is for a layout of markers, and ${file} is a screen's four corners.`);
  return layouts.map((layout) => ({ layout, name: layout.surfaceName }));
}

const figure = (value: number): number => Number(value.toPrecision(2));

function describe({ summary, layout }: MappedSurface, { kind }: Settings, out: string): string {
  const { framesLocated, framesRead, medianErrorPx, percentile95ErrorPx, medianMappingError } = summary;
  const { gazeSamples, gazeSamplesMapped, gazeSamplesBridged, gazeSamplesLeftOut } = summary;
  const error = `median ${medianErrorPx.toFixed(2)} px, 95th percentile ${percentile95ErrorPx.toFixed(2)} px`;
  const size = layout.surfaceSize?.map((side) => Number(side.toPrecision(5))).join(' × ');
  return [
    kind === 'define' && `Layout worked out: ${layout.markers.length} markers on a surface of ${String(size)}`,
    `Surface located in ${framesLocated} of ${framesRead} frames (${(100 * summary.shareLocated).toFixed(1)}%)`,
    framesLocated > 0 && `Reprojection error: ${error}, ${summary.lensCorrected ? 'with' : 'without'} lens correction`,
    `Gaze mapped: ${gazeSamplesMapped} of ${gazeSamples} samples${gazeSamplesBridged > 0 ? `, ${gazeSamplesBridged} of them bridged` : ''}`,
    gazeSamplesMapped > 0 && `Estimated mapping error: median ${figure(medianMappingError)}, in the surface's units`,
    gazeSamplesLeftOut > 0 &&
      `Left out of fixations and the heatmap: ${gazeSamplesLeftOut} samples in blinks or while not worn`,
    `Written to ${out}`,
  ]
    .filter(Boolean)
    .join('\n');
}

export const surfaceCommand: Command = {
  usage: '<recording> (--layout FILE | --define | --picture FILE) --out DIR',
  description:
    'Maps gaze and fixations onto a surface with markers, a picture or a bright screen. Writes gaze.csv, fixations.csv,\n' +
    'homographies.csv, the detections, a heatmap, a scanpath, pictures to check the surface by, and summary.json.',
  flags: { ...SURFACE_FLAGS, ...PLOT_FLAGS, ...OPEN_FLAGS },
  examples: [
    'physiolens surface recordings/2025-05-07 --picture poster.png --out on-poster',
    'physiolens surface recordings/2025-05-07 --define --out on-table',
    'physiolens surface recordings/2025-05-07 --layout layout.csv --out on-screen',
    'physiolens surface --draw-only --layout layout.csv --surface-size 1920,1080 --out setup',
  ],
  async run(args, terminal, signal) {
    const drawOnly = args.has('draw-only');
    if (args.positionals.length !== (drawOnly ? 0 : 1))
      throw new UsageError(drawOnly ? '--draw-only takes no recording.' : 'Name one recording.');
    const settings = readSettings(args);
    const plots = plotSettings(args);
    const overwrite = args.has('overwrite');
    const inputs = [...args.positionals, ...['layout', 'picture', 'aois'].flatMap((flag) => args.text(flag) ?? [])];
    const out = new OutputFolder(args.required('out'), overwrite, inputs);
    if (drawOnly) {
      const { coordinateSystem, surface } = settings.mapping;
      const layout = await readLayout(args.required('layout'), { coordinateSystem, surface });
      const files = await drawLayout(layout, settings, out);
      terminal.warn(layout.warnings);
      terminal.print(files.join('\n'));
      terminal.printJson({ files, warnings: layout.warnings });
      return 0;
    }
    const surfaces = await surfacesOf(args, settings);
    const aois = args.has('aois') ? await readAois(args.required('aois')) : undefined;
    const several = surfaces.length > 1;
    const folders = several
      ? folderNames(surfaces.map(({ name = '' }) => name)).map(
          (name) => new OutputFolder(out.pathOf(name), overwrite, inputs),
        )
      : [out];

    const recording = await open(args.positionals[0], { ...openOptions(args), signal });
    try {
      for (const folder of folders) {
        await checkApart(recording.folder.path, folder.path);
        for (const name of settings.kind === 'define' ? [...FILES, 'layout.csv'] : FILES) await folder.checkFree(name);
      }
      const task = { signal, onProgress: terminal.progress('Searching frames') };
      const all = await mapSurfaces(recording, surfaces, {
        ...settings.mapping,
        ...task,
        background: plots.format !== 'none',
      });
      const reports: object[] = [];
      for (const [i, mapped] of all.entries()) {
        const files = await writeSurface(recording, mapped, { settings, plots, aois, overwrite }, folders[i]);
        if (several) terminal.print(`${i > 0 ? '\n' : ''}${mapped.name}`);
        terminal.warn(mergeWarnings(mapped.summary.warnings, aois?.warnings ?? []));
        terminal.print(describe(mapped, settings, folders[i].path));
        reports.push({ ...(several && { name: mapped.name }), ...mapped.summary, files });
      }
      terminal.printJson(several ? { surfaces: reports } : reports[0]);
      return 0;
    } finally {
      await recording.close();
    }
  },
};
