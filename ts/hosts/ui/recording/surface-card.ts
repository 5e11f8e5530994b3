import type { RecordingVideo } from '../../../subpaths/neon.js';
import type { SurfaceInput } from '../../../subpaths/surface.js';
import type { Events, Stream } from '../../../table/index.js';
import type { InWorker, PhysiolensWorker } from '../../worker/index.js';
import { Activity, type Task } from '../parts/activity.js';
import { baseName, button, card, facts, figure, fileButton, hint, row, warningList } from '../parts/controls.js';
import { fill, h } from '../parts/dom.js';
import { tableDownloads } from './table-downloads.js';

/** Gaze on a surface. */
export interface Mapped {
  /** A picture has none. */
  readonly markers?: Stream;
  readonly gaze: Stream;
  readonly fixations?: Events;
}

export interface SurfaceInputs {
  readonly worker: PhysiolensWorker;
  readonly stem: string;
  /** Opens the scene video, which waits until there is work for it. */
  readonly video: () => Promise<InWorker<RecordingVideo>>;
  readonly gaze: Stream;
  readonly fixations?: Events;
  /** A layout that came with the recording's files. */
  readonly layout?: File;
  readonly mapped: (result: Mapped) => Promise<void>;
  readonly failed: (error: unknown) => void;
}

const MIN_PLOT_WIDTH = 460;

const figureOrNone = (value: number, unit: string): string =>
  Number.isNaN(value) ? 'none' : `${value.toFixed(2)} ${unit}`;

/** Maps gaze onto a picture or a surface with markers, and draws its heatmap. */
export function surfaceCard(inputs: SurfaceInputs): { element: HTMLElement; close(): void } {
  const { worker, stem, video, layout: found } = inputs;
  const { surface, plot } = worker;
  const [activity, output] = [new Activity(inputs.failed), h('div', { class: 'stack' })];

  async function map(sought: SurfaceInput, task: Task): Promise<void> {
    fill(output);
    const options = { gaze: inputs.gaze, fixations: inputs.fixations, background: true, ...task };
    const mapped = await surface.mapRecording(await video(), sought, options);
    const { layout, detections: markers, gaze, fixations, summary } = mapped;
    const heatmap = await plot.surfaceHeatmap(gaze, layout, {
      fixations,
      background: mapped.background?.picture,
      width: Math.max(element.clientWidth - 32, MIN_PLOT_WIDTH),
      title: 'Gaze on the surface',
    });
    const defined = sought.define && (await surface.layoutTable(layout));
    task.signal.throwIfAborted();
    fill(
      output,
      figure(heatmap, 'Heatmap of gaze on the surface'),
      facts([
        ['Frames located', `${summary.framesLocated} of ${summary.framesRead}`],
        ['Median error', figureOrNone(summary.medianErrorPx, 'px')],
        ['Estimated error on the surface', figureOrNone(summary.medianMappingError, sought.picture ? 'px' : 'units')],
        ['Samples mapped', `${summary.gazeSamplesMapped} of ${summary.gazeSamples}`],
        ['Left out: blinks or not worn', String(summary.gazeSamplesLeftOut)],
      ]),
      warningList(
        gaze.warnings.filter(({ message }) => !inputs.gaze.warnings.some((known) => known.message === message)),
      ),
      tableDownloads(stem, { 'Surface gaze': gaze, 'Surface fixations': fixations, Markers: markers, Layout: defined }),
    );
    await inputs.mapped({ markers, gaze, fixations });
  }

  const run = (sought: SurfaceInput): Promise<void> =>
    activity.run(sought.picture ? 'Finding the picture' : 'Detecting markers', (task) => map(sought, task));
  const element = card(
    'Surface',
    hint(
      'Give a picture of a poster, page or screen, or use markers around it. Their layout can be worked out from the ' +
        'video, or be a CSV file: marker name, size, center x, center y.',
    ),
    row(
      found && button(`Map gaze with ${baseName(found.name)}`, () => run({ layout: found }), 'primary'),
      fileButton('Choose a layout', '', ([layout]) => run({ layout })),
      button('Work out the layout', () => run({ define: {} })),
      fileButton('Choose a picture', '.png,.jpg,.jpeg', ([picture]) => run({ picture })),
    ),
    activity.element,
    output,
  );
  return { element, close: () => activity.cancel() };
}
