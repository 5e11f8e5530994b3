import { UsageError, type Arguments } from '../shell/arguments.js';
import type { OutputFolder } from '../shell/output-folder.js';
import { PLOT_FLAGS, plotFile, plotSettings, type PlotSettings } from '../shell/plot-flags.js';

/** The plots of a command by the stems of their files. One that is `undefined` has nothing to show in this run. */
export type Plots = Readonly<Record<string, (() => Promise<string>) | undefined>>;

/** The settings of the plots, whose flags are misuse without the flag that names their folder. */
export function plotSettingsFor(args: Arguments, folderFlag: string): PlotSettings {
  const settings = plotSettings(args);
  const stray = Object.keys(PLOT_FLAGS).find((flag) => args.has(flag));
  if (stray && settings.format !== 'none' && !args.has(folderFlag))
    throw new UsageError(`--${stray} needs --${folderFlag} DIR to write the plots in.`);
  return settings;
}

/** Writes the plots, and resolves to their paths. With `--overwrite`, those that an earlier run left go. */
export async function writePlots(out: OutputFolder, plots: Plots, settings: PlotSettings): Promise<string[]> {
  const paths: string[] = [];
  for (const [stem, draw] of Object.entries(plots)) {
    for (const format of ['png', 'svg']) {
      const name = `${stem}.${format}`;
      if (draw && format === settings.format) {
        await out.write(name, await plotFile(await draw(), settings));
        paths.push(out.pathOf(name));
      } else await out.removeStale(name);
    }
  }
  return paths;
}
