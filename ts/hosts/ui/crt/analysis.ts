import { toCsv } from '../../../crt/files/trace-csv.js';
import type { CrtResult } from '../../../crt/fit/result.js';
import type { Channel } from '../../../crt/trace/trace.js';
import type { Clip } from '../../../media/video/clip.js';
import { COLOURS } from '../../../view/plot/figure.js';
import type { InWorker } from '../../worker/index.js';
import { Activity, type Task } from '../parts/activity.js';
import { button, card, download, figure, hint, row } from '../parts/controls.js';
import { fill, h } from '../parts/dom.js';
import { sharedWorker } from '../parts/element.js';
import { TimeChart, type Series } from '../parts/time-chart.js';
import { fitTraces, type Fitted, type FittableTrace, type Outcome } from './fitting.js';
import { CHANNEL_NAMES, describeOutcome, describeSpread, pressTable, resultsCsv } from './report.js';
import { FitSettings, type Settings } from './settings.js';

const CHANNEL_COLOURS = { r: COLOURS.vermilion, g: COLOURS.green, b: COLOURS.blue };
/** A live trace starts with this much room. */
const LIVE_SECONDS = 10;
/** Narrower than this, a plot's labels would overlap. */
const MIN_PLOT_WIDTH = 400;

function seriesOf(channel: Channel, times: ArrayLike<number>, values: ArrayLike<number>): Series[] {
  return [{ label: `${CHANNEL_NAMES[channel]} level in the region`, colour: CHANNEL_COLOURS[channel], times, values }];
}

/** The plain means go behind a corrected trace. */
function seriesOfTrace({ times, intensities, raw, channel }: FittableTrace): Series[] {
  const [own] = seriesOf(channel, times, intensities[channel]);
  if (!raw) return [own];
  return [
    { label: 'Raw', colour: COLOURS.grey, times, values: raw[channel] },
    { ...own, label: `${own.label}, corrected` },
  ];
}

/** What has been measured. */
export interface Measured {
  readonly name: string;
  /** What a camera filmed. */
  readonly video?: Blob;
  /** The video that was opened. */
  readonly clip?: InWorker<Clip>;
  /** The traces for a new fit. */
  traces(task: Task): Promise<readonly FittableTrace[]>;
  /** Told of each new fit, and of each choice of a press. */
  changed(fitted: Fitted): void;
  saved(): void;
}

/** The trace with its window, and the result with its downloads. */
export class Analysis {
  readonly traceCard: HTMLElement;
  readonly resultCard: HTMLElement;
  readonly settingsCard: HTMLElement;
  readonly #settings = new FitSettings(() => void this.#fit());
  readonly #chart = new TimeChart('Level over time', 140, (cursors, done) => {
    this.#settings.showRange(cursors.toSorted((a, b) => a - b));
    if (!done) return;
    this.#settings.takeByHand();
    void this.#fit();
  });
  readonly #help = hint('The shaded part is fitted. Drag the two lines to choose another range.');
  readonly #report = h('div', { class: 'stack' });
  readonly #activity: Activity;
  readonly #shown: (outcome: Outcome | undefined) => void;
  #measured: Measured | undefined;
  #fitted: Fitted | undefined;

  constructor(shown: (outcome: Outcome | undefined) => void, failed: (error: unknown) => void) {
    this.#shown = shown;
    this.#activity = new Activity(failed);
    this.traceCard = card('Trace', this.#chart.element, this.#help);
    this.settingsCard = card('Fit', this.#settings.element);
    this.settingsCard.classList.add('last');
    this.resultCard = card('Result', this.#report, this.#activity.element);
    this.clear();
  }

  get result(): CrtResult | undefined {
    return this.#fitted?.outcomes[this.#fitted.chosen].result;
  }

  get settings(): Settings {
    return this.#settings.value;
  }

  /** A number must never stand beside a picture or ROI that it did not come from. */
  clear(): void {
    this.#activity.cancel();
    const had = this.#fitted;
    this.#measured = this.#fitted = undefined;
    this.traceCard.hidden = this.settingsCard.hidden = true;
    fill(this.#report, hint('Nothing has been measured yet.'));
    if (had) this.#shown(undefined);
  }

  showLive(channel: Channel, times: readonly number[], values: readonly number[]): void {
    [this.traceCard.hidden, this.#help.hidden] = [false, true];
    fill(this.#report, hint(`Measuring: ${Math.floor(times.at(-1) ?? 0)} s`));
    this.#chart.setCursors([]);
    this.#chart.show({
      from: 0,
      to: Math.max(LIVE_SECONDS, times.at(-1) ?? 0),
      series: seriesOf(channel, times, values),
    });
  }

  /** Fits new traces, by the method that was last on show. */
  show(measured: Measured, traces: readonly FittableTrace[]): Promise<void> {
    this.clear();
    this.#measured = measured;
    this.#settings.forgetRange();
    return this.#fit(traces);
  }

  showFitted(measured: Measured, fitted: Fitted): void {
    this.clear();
    this.#measured = measured;
    this.#settings.value = fitted.settings;
    this.#present(measured, fitted);
  }

  #fit(given?: readonly FittableTrace[]): Promise<void> {
    const [measured, earlier, settings] = [this.#measured, this.#fitted, this.settings];
    return this.#activity.run(earlier?.isRestored ? 'Reading again' : undefined, async (task) => {
      if (!measured) return;
      const fitted = await fitTraces(given ?? (await measured.traces(task)), settings, earlier);
      task.signal.throwIfAborted();
      measured.changed(fitted);
      this.#present(measured, fitted);
    });
  }

  #present(measured: Measured, fitted: Fitted): void {
    const { outcomes, chosen } = (this.#fitted = fitted);
    const outcome = outcomes[chosen];
    const { trace, range, result } = outcome;
    const { times } = trace;
    this.traceCard.hidden = this.settingsCard.hidden = this.#help.hidden = false;
    const series = seriesOfTrace(trace);
    this.#chart.show({
      from: times[0],
      to: times[times.length - 1],
      series,
      shaded: result && [result.fromTime, result.toTime],
    });
    this.#chart.setCursors(range);
    this.#settings.showRange(range);

    const choose = (other: Outcome): void => {
      const changed = { ...fitted, chosen: outcomes.indexOf(other) };
      measured.changed(changed);
      this.#present(measured, changed);
      this.#report.querySelector<HTMLElement>('[aria-pressed=true]')?.focus();
    };
    const plot = h('div', { class: 'stack' });
    fill(
      this.#report,
      outcomes.length > 1 && pressTable(outcomes, outcome, choose),
      outcomes.length > 1 && describeSpread(outcomes),
      ...describeOutcome(outcome),
      plot,
      this.#downloads(measured, outcomes, outcome),
    );
    if (result) this.#plot(result, plot).catch((error: unknown) => this.#activity.fail(error));
    this.#shown(outcome);
  }

  async #plot(result: CrtResult, place: HTMLElement): Promise<void> {
    const width = Math.max(this.#report.clientWidth, MIN_PLOT_WIDTH);
    const drawing = await (await sharedWorker()).plot.crtFit(result, { width, height: 300, title: 'Refill and fit' });
    fill(place, figure(drawing, 'The samples of the refill, with the fitted curve'));
  }

  #downloads(measured: Measured, outcomes: readonly Outcome[], outcome: Outcome): HTMLElement {
    const { name, video, clip } = measured;
    const { trace, result, rejection, refusal } = outcome;
    const evidence = result ?? rejection;
    const stem = name.replace(/\.\w+$/, '');
    const offer = (
      label: string,
      ending: string,
      make: () => string | Blob | Promise<string | Uint8Array>,
    ): HTMLElement =>
      button(label, () =>
        this.#activity.run(undefined, async () => {
          download(stem + ending, await make());
          if (!ending.endsWith('.svg')) measured.saved();
        }),
      );
    return row(
      offer('Results CSV', '.results.csv', () => resultsCsv(outcomes.map((each) => ({ name, ...each })))),
      offer('Trace CSV', '.trace.csv', () => toCsv(trace)),
      result && offer('pyCRT archive', '.npz', async () => (await sharedWorker()).crt.toArchive(result)),
      result && offer('Plot SVG', '.fit.svg', async () => (await sharedWorker()).plot.crtFit(result)),
      evidence &&
        offer('Evidence SVG', '.evidence.svg', async () =>
          (await sharedWorker()).plot.crtEvidence(evidence, { video: (clip as Clip | undefined) ?? video, refusal }),
        ),
      video && offer('Video', '.mp4', () => video),
    );
  }
}
