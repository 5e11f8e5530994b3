import { createHash } from 'node:crypto';
import { platform } from '#platform';
import { encodeArchive, readArchive } from '../../../crt/files/archive.js';
import { PhysiolensError } from '../../../runtime/errors.js';
import { toCsv, type CrtResult, type Rejection } from '../../../subpaths/crt.js';
import { channelMeans, crtFit, toPng } from '../../../subpaths/plot.js';
import type { OutputFolder } from '../shell/output-folder.js';
import { packageVersion } from '../shell/version.js';
import type { Input } from './inputs.js';
import type { Settings } from './settings.js';

export const PLOT_FORMATS = ['png', 'svg', 'none'] as const;
export type PlotFormat = (typeof PLOT_FORMATS)[number];

/** Changes with the file, the settings and the program. */
async function fingerprintOf({ path }: Input, settings: Settings): Promise<string> {
  const file = await platform.files().stat(path);
  const facts = JSON.stringify([packageVersion(), file?.size, file?.modifiedMs, settings.fit, settings.measure]);
  return createHash('sha256').update(facts).digest('hex');
}

/**
 * Measures one input, and writes its archive and plots. An archive from an earlier run on the same file with the same
 * settings is used instead, so a batch that was stopped goes on where it was.
 */
export async function measureInto(
  folder: OutputFolder,
  input: Input,
  settings: Settings,
  plots: PlotFormat,
  measure: () => Promise<CrtResult>,
): Promise<CrtResult> {
  const [archive, trace] = [`${input.stem}.npz`, `${input.stem}.trace.csv`];
  const writePlot = async (name: string, draw: () => Promise<string>): Promise<void> => {
    if (plots === 'none') return;
    await folder.write(`${input.stem}.${name}.${plots}`, plots === 'png' ? await toPng(await draw()) : await draw());
  };

  const fingerprint = await fingerprintOf(input, settings);
  const earlier = await readArchive(folder.pathOf(archive)).catch(() => undefined);
  let result = earlier?.fingerprint === fingerprint ? earlier.result : undefined;
  if (!result) {
    await folder.checkFree(archive);
    const oldPlots = ['means.png', 'means.svg', 'fit.png', 'fit.svg'].map((ending) => `${input.stem}.${ending}`);
    const removeOld = (): Promise<unknown> =>
      Promise.all([archive, trace, ...oldPlots].map((name) => folder.removeStale(name)));
    try {
      result = await measure();
    } catch (error) {
      if (!(error instanceof PhysiolensError) || error.code !== 'FIT_REJECTED') throw error;
      // The trace shows why it was rejected, and can be fitted again without the video.
      await removeOld();
      if (input.kind === 'video') await folder.write(trace, toCsv(error.details as Rejection));
      await writePlot('means', () => channelMeans(error.details as Rejection));
      throw error;
    }
    await removeOld();
    await folder.write(archive, await encodeArchive(result, fingerprint));
  }
  const measured = result;
  await writePlot('means', () => channelMeans(measured));
  await writePlot('fit', () => crtFit(measured));
  return measured;
}
