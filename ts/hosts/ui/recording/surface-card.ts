import type { RecordingVideo } from '../../../subpaths/neon.js';
import type { Events, Stream } from '../../../table/index.js';
import type { InWorker, PhysiolensWorker } from '../../worker/index.js';
import { Activity, type Task } from '../parts/activity.js';
import { baseName, button, card, facts, figure, fileButton, hint, row, warningList } from '../parts/controls.js';
import { fill, h } from '../parts/dom.js';
import { tableDownloads } from './table-downloads.js';

/** Gaze on a surface. */
export interface Mapped {
  readonly markers: Stream;
  readonly gaze: Stream;
  readonly fixations?: Events;
}

export interface SurfaceInputs {
  readonly worker: PhysiolensWorker;
  readonly stem: string;
  readonly video: InWorker<RecordingVideo>;
  readonly gaze: Stream;
  readonly fixations?: Events;
  /** A layout that came with the recording's files. */
  readonly layout?: File;
  readonly mapped: (result: Mapped) => Promise<void>;
  readonly failed: (error: unknown) => void;
}

const MIN_PLOT_WIDTH = 460;

/** Maps gaze onto a surface that markers frame, and draws its heatmap. */
export function surfaceCard(inputs: SurfaceInputs): { element: HTMLElement; close(): void } {
  const { worker, stem, video, layout: found } = inputs;
  const { surface, plot } = worker;
  const [activity, output] = [new Activity(inputs.failed), h('div', { class: 'stack' })];

  async function map(file: File, task: Task): Promise<void> {
    fill(output);
    const options = { gaze: inputs.gaze, fixations: inputs.fixations, ...task };
    const { layout, detections, homographies, gaze, fixations, summary } = await surface.mapRecording(
      video,
      { layout: file },
      options,
    );
    const { framesLocated, framesRead, medianErrorPx } = summary;
    const markers = detections ?? homographies;
    const width = Math.max(element.clientWidth - 32, MIN_PLOT_WIDTH);
    const heatmap = await plot.surfaceHeatmap(gaze, layout, { fixations, width, title: 'Gaze on the surface' });
    task.signal.throwIfAborted();
    fill(
      output,
      figure(heatmap, 'Heatmap of gaze on the surface'),
      facts([
        ['Frames located', `${framesLocated} of ${framesRead}`],
        ['Median error', Number.isNaN(medianErrorPx) ? 'none' : `${medianErrorPx.toFixed(2)} px`],
      ]),
      warningList(
        gaze.warnings.filter(({ message }) => !inputs.gaze.warnings.some((known) => known.message === message)),
      ),
      tableDownloads(stem, { 'Surface gaze': gaze, 'Surface fixations': fixations, Markers: markers }),
    );
    await inputs.mapped({ markers, gaze, fixations });
  }

  const run = (file: File): Promise<void> => activity.run('Detecting markers', (task) => map(file, task));
  const element = card(
    'Surface',
    hint('A layout is a CSV file of the markers around a screen or table: marker name, size, center x, center y.'),
    row(
      found && button(`Map gaze with ${baseName(found.name)}`, () => run(found), 'primary'),
      fileButton('Choose a layout', '.csv,.tsv,.txt', ([file]) => run(file)),
    ),
    activity.element,
    output,
  );
  return { element, close: () => activity.cancel() };
}
