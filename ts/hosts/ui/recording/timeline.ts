import type { Events, Stream } from '../../../table/index.js';
import { NS_PER_S, since } from '../../../table/timestamps.js';
import { COLOURS } from '../../../view/plot/figure.js';
import { button, card, download, labelled, row } from '../parts/controls.js';
import { isTyping } from '../parts/keys.js';
import { TimeChart, type ChartContent, type Lane, type Series } from '../parts/time-chart.js';
import type { Contents } from './contents.js';

function pupilSeries(eyeStates: Stream | undefined, origin: bigint): Series[] {
  if (!eyeStates) return [];
  const times = since(eyeStates.timestamps, origin, NS_PER_S);
  return eyeStates.columns
    .filter((name) => name.startsWith('pupil diameter') && name.endsWith('[mm]'))
    .map((name) => ({
      label: name.replace('pupil diameter', 'Pupil').replace('[mm]', '(mm)'),
      colour: name.includes('right') ? COLOURS.vermilion : COLOURS.blue,
      times,
      values: eyeStates.numbers(name),
    }));
}

function lane(label: string, colour: string, events: Events | undefined, origin: bigint): Lane[] {
  if (!events?.length) return [];
  const starts = since(events.timestamps, origin, NS_PER_S);
  const ends = events.has('end timestamp [ns]') ? since(events.endTimestamps, origin, NS_PER_S) : starts;
  return [{ label, colour, spans: Array.from(starts, (start, i) => [start, Math.max(start, ends[i])]) }];
}

function recordedContent(contents: Contents, origin: bigint): ChartContent {
  const { video, gaze, eyeStates, fixations, blinks, events } = contents;
  const ends = [video, gaze, eyeStates, events].flatMap((part) =>
    part?.timestamps.length ? [part.timestamps[0], part.timestamps[part.timestamps.length - 1]] : [],
  );
  const seconds = ends.map((end) => Number(end - origin) / NS_PER_S);
  return {
    from: Math.min(0, ...seconds),
    to: Math.max(0, ...seconds),
    series: pupilSeries(eyeStates, origin),
    lanes: [...lane('Fixations', COLOURS.sky, fixations, origin), ...lane('Blinks', COLOURS.grey, blinks, origin)],
  };
}

/** Each run of frames, from the start of its first to the end of its last. */
function runsOf(frames: Float64Array, times: Float64Array): [number, number][] {
  const runs: [number, number][] = [];
  frames.forEach((frame, i) => {
    const end = times[Math.min(frame + 1, times.length - 1)];
    if (frame - 1 === frames[i - 1]) runs[runs.length - 1][1] = end;
    else runs.push([times[frame], end]);
  });
  return runs;
}

/** The whole recording over time, with its events, the part to analyse, and where the surface was located. */
export class Timeline {
  readonly element: HTMLElement;
  /** Times on show count from the first frame, as the player's do, or else from the recording's start. */
  readonly #origin: bigint;
  readonly #contents: Contents;
  readonly #recorded: ChartContent;
  readonly #chart: TimeChart;
  #events: Lane[] = [];
  #located: Lane[] = [];
  #part: ChartContent['shaded'];
  #time = 0;

  constructor(contents: Contents, stem: string, sought: (seconds: number) => unknown) {
    this.#contents = contents;
    this.#origin = contents.video?.timestamps[0] ?? contents.recording.startTime;
    this.#recorded = recordedContent(contents, this.#origin);
    const chart = new TimeChart('Pupil diameter and events over time', 130, ([time]) => void sought(time));
    this.#chart = chart;
    chart.followWheel();
    chart.setCursors([0]);
    const buttons = row(
      labelled(
        button('+', () => chart.zoom(2)),
        'Zoom in',
      ),
      labelled(
        button('−', () => chart.zoom(0.5)),
        'Zoom out',
      ),
      labelled(
        button('‹', () => chart.pan(-0.5)),
        'Show earlier',
      ),
      labelled(
        button('›', () => chart.pan(0.5)),
        'Show later',
      ),
      button('Show all', () => chart.zoom(Number.EPSILON)),
      button('Timeline SVG', () => download(`${stem}.timeline.svg`, chart.toSvg())),
    );
    this.element = card('Timeline', chart.element, buttons);
    this.#draw();
  }

  /** The cursor's time. */
  get time(): number {
    return this.#time;
  }

  /** From a time on show to one of an edit, which counts from the recording's start, to the nanosecond. */
  toRecording(seconds: number): number {
    return (Math.round(seconds * NS_PER_S) + this.#leadNs()) / NS_PER_S;
  }

  fromRecording(seconds: number): number {
    return (Math.round(seconds * NS_PER_S) - this.#leadNs()) / NS_PER_S;
  }

  timestampAt(seconds: number): bigint {
    return this.#origin + BigInt(Math.round(seconds * NS_PER_S));
  }

  showTime(seconds: number): void {
    this.#time = seconds;
    this.#chart.reveal(seconds);
    this.#chart.setCursors([seconds]);
  }

  /** The times count from the recording's start. */
  showEdits(events: readonly number[], fromS: number | undefined, toS: number | undefined): void {
    const times = events.map((time) => this.fromRecording(time)).sort((a, b) => a - b);
    const spans = times.map((time) => [time, time] as const);
    this.#events = spans.length > 0 ? [{ label: 'Events', colour: COLOURS.orange, spans }] : [];
    const isCut = (fromS ?? toS) !== undefined;
    this.#part = isCut ? [this.fromRecording(fromS ?? -Infinity), this.fromRecording(toS ?? Infinity)] : undefined;
    this.#draw();
  }

  showLocated(homographies: Stream | undefined): void {
    const { video } = this.#contents;
    const spans = homographies && video && runsOf(homographies.numbers('frame index'), video.times);
    this.#located = spans ? [{ label: 'Surface located', colour: COLOURS.green, spans }] : [];
    this.#draw();
  }

  /** The keys + and − zoom. */
  press(event: KeyboardEvent): void {
    const factor = { '+': 2, '=': 2, '-': 0.5 }[event.key];
    if (!factor || event.defaultPrevented || event.ctrlKey || event.metaKey || isTyping(event)) return;
    event.preventDefault();
    this.#chart.zoom(factor);
  }

  #leadNs(): number {
    return Number(this.#origin - this.#contents.recording.startTime);
  }

  #draw(): void {
    const lanes = [...(this.#recorded.lanes ?? []), ...this.#events, ...this.#located];
    this.#chart.show({ ...this.#recorded, lanes, shaded: this.#part });
  }
}
