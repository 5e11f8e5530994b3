import { createHash } from 'node:crypto';
import { platform } from '#platform';
import { encodeArchive, readArchive } from '../../../crt/files/archive.js';
import { PhysiolensError } from '../../../runtime/errors.js';
import { toCsv, type CrtResult, type Rejection } from '../../../subpaths/crt.js';
import { channelMeans, crtEvidence, crtFit } from '../../../subpaths/plot.js';
import type { OutputFolder } from '../shell/output-folder.js';
import { plotFile, type PlotSettings } from '../shell/plot-flags.js';
import { packageVersion } from '../shell/version.js';
import type { Input } from './inputs.js';
import type { Settings } from './settings.js';

const PLOTS = ['means', 'fit', 'evidence'] as const;

/** Goes up when the same file and settings can give another number. Archives of format 1 have none. */
const REVISION = 2;

/** Changes with the file, the settings and the program. */
export async function fingerprintOf(
  { path }: Input,
  { fit, measure, table }: Settings,
  ...revision: number[]
): Promise<string> {
  const file = await platform.files().stat(path);
  const more = Object.keys(table).length > 0 ? [table] : [];
  const facts = JSON.stringify([packageVersion(), file?.size, file?.modifiedMs, fit, measure, ...more, ...revision]);
  return createHash('sha256').update(facts).digest('hex');
}

async function writePlots(
  folder: OutputFolder,
  { path, kind, stem }: Input,
  { measure }: Settings,
  plots: PlotSettings,
  outcome: CrtResult | PhysiolensError,
): Promise<void> {
  if (plots.format === 'none') return;
  const write = async (name: (typeof PLOTS)[number], svg: string): Promise<void> =>
    folder.write(`${stem}.${name}.${plots.format}`, await plotFile(svg, plots));
  const refused = outcome instanceof PhysiolensError;
  await write('means', await channelMeans(refused ? (outcome.details as Rejection) : outcome, plots.figure));
  if (!refused) await write('fit', await crtFit(outcome, plots.figure));
  const { width, widthMm, fontSizePt, title } = plots.figure;
  const frames = kind === 'video' && { video: path, rescaleFactor: measure.rescaleFactor };
  await write('evidence', await crtEvidence(outcome, { width, widthMm, fontSizePt, title, ...frames }));
}

/**
 * Measures one input, and writes its archive and plots. An archive from an earlier run on the same file with the same
 * settings is used instead, so a batch that was stopped goes on where it was.
 */
export async function measureInto(
  folder: OutputFolder,
  input: Input,
  settings: Settings,
  plots: PlotSettings,
  measure: () => Promise<CrtResult>,
): Promise<CrtResult> {
  const [archive, trace] = [`${input.stem}.npz`, `${input.stem}.trace.csv`];
  const fingerprint = await fingerprintOf(input, settings, REVISION);
  const earlier = await readArchive(folder.pathOf(archive)).catch(() => undefined);
  let result = earlier?.fingerprint === fingerprint ? earlier.result : undefined;
  let measuring: Promise<CrtResult> | undefined;
  if (earlier?.fingerprint === (await fingerprintOf(input, settings))) {
    // It stands if it is still right. Otherwise it is replaced only on request, like any other result.
    const again = await (measuring = measure()).catch(() => undefined);
    if (Math.abs((again?.pCRT ?? NaN) / earlier.result.pCRT - 1) < 1e-9) result = again;
  }
  if (!result) {
    await folder.checkFree(archive);
    const oldPlots = PLOTS.flatMap((name) => ['png', 'svg'].map((format) => `${input.stem}.${name}.${format}`));
    const removeOld = (): Promise<unknown> =>
      Promise.all([archive, trace, ...oldPlots].map((name) => folder.removeStale(name)));
    try {
      result = await (measuring ?? measure());
    } catch (error) {
      if (!(error instanceof PhysiolensError) || error.code !== 'FIT_REJECTED') throw error;
      await removeOld();
      // A video in which no press was found has no trace.
      if (!error.details) throw error;
      // The trace shows why it was rejected, and can be fitted again without the video.
      if (input.kind === 'video') await folder.write(trace, toCsv(error.details as Rejection));
      await writePlots(folder, input, settings, plots, error);
      throw error;
    }
    await removeOld();
    await folder.write(archive, await encodeArchive(result, fingerprint));
  }
  await writePlots(folder, input, settings, plots, result);
  return result;
}
