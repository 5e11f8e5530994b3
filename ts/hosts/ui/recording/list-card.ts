import { messageOf } from '../../../runtime/errors.js';
import type { Recording } from '../../../subpaths/neon.js';
import type { Row, Table } from '../../../table/table.js';
import { MAX_SHARE_LOST, MIN_SHARE } from '../../../view/plot/study/report-tables.js';
import type { InWorker } from '../../worker/index.js';
import { button, card, grid, warningList } from '../parts/controls.js';
import { fill, h, type Child } from '../parts/dom.js';
import type { ProjectContext } from './context.js';
import { editsOf } from './work.js';

const HEADINGS = ['Recording', 'Length', 'Scene video', 'Gaze lost', 'Noise (RMS-S2S)', 'Surface located', 'State'];

function percent(share: unknown, isPoor: (share: number) => boolean): Child {
  if (typeof share !== 'number' || Number.isNaN(share)) return '';
  const text = `${(100 * share).toFixed(1)}%`;
  return isPoor(share) ? h('span', { class: 'poor' }, `${text} (poor)`) : text;
}

/** What is known of one recording. */
interface Line {
  readonly opener: HTMLButtonElement;
  readonly cells: Record<'lost' | 'noise' | 'located' | 'state', HTMLElement>;
  quality?: Row;
  problem?: string;
}

/** The recordings of a project, each with its quality and how far the study has come with it. */
export class ListCard {
  readonly element: HTMLElement;
  readonly #context: ProjectContext;
  readonly #lines: Line[];
  #results: Row[] = [];
  #done: number | undefined;

  constructor(context: ProjectContext, choose: (index: number) => unknown) {
    const { dataset, names, desk, closed } = context;
    this.#context = context;
    this.#lines = names.map((name, index) => ({
      opener: button(name, () => choose(index)),
      cells: { lost: h('span'), noise: h('span'), located: h('span'), state: h('span', { class: 'state' }) },
    }));
    const rows = names.map((_, index): Child[] => {
      const { durationS, contents } = dataset.recordings[index];
      const { opener, cells } = this.#lines[index];
      const length = durationS === undefined ? '' : `${durationS.toFixed(1)} s`;
      return [opener, length, contents.includes('sceneVideo') ? 'Yes' : 'No', ...Object.values(cells)];
    });
    this.element = card(`${names.length} recordings`, grid(HEADINGS, rows), warningList(dataset.warnings));
    desk.watch(closed, () => this.#show());
    this.#survey().catch((error: unknown) => closed.aborted || context.failed(error));
  }

  showChosen(index: number): void {
    this.#lines.forEach(({ opener }, i) => opener.setAttribute('aria-pressed', String(i === index)));
  }

  /** `done` counts the recordings that a running study has been through. */
  showStudy(recordings: Table | undefined, done?: number): void {
    this.#results = recordings?.toRows() ?? [];
    this.#done = done;
    this.#show();
  }

  /** In a dataset of its own, so that closing each recording frees its memory and leaves the one on show alone. */
  async #survey(): Promise<void> {
    const { worker, source, closed: signal } = this.#context;
    const { recordings } = await worker.neon.openDataset(source, { signal });
    for (const [index, line] of this.#lines.entries()) {
      await this.#judge(recordings[index], line);
      if (signal.aborted) return;
      this.#show();
    }
  }

  async #judge(recording: InWorker<Recording>, line: Line): Promise<void> {
    const { worker, closed: signal } = this.#context;
    try {
      const rows = (await worker.eye.dataQuality(recording, { signal })).toRows();
      const worstFirst = (a: Row, b: Row): number => Number(b['share lost']) - Number(a['share lost']);
      line.quality = rows.filter((row) => row.signal === 'gaze').sort(worstFirst)[0] ?? {};
    } catch (error) {
      line.problem = messageOf(error);
    }
    await recording.close();
  }

  #stateOf({ quality, problem }: Line, index: number): string {
    const result = this.#results.at(index);
    if (this.#done !== undefined) return ['Finished', 'Analysing', 'Waiting'][1 + Math.sign(index - this.#done)];
    if (result) return result.status === 'done' ? 'Analysed' : `Failed: ${String(result.error)}`;
    return problem ?? (quality ? 'Ready' : 'Reading');
  }

  #show(): void {
    const { desk, names } = this.#context;
    this.#lines.forEach((line, index) => {
      const { cells, quality } = line;
      const noise = Number(quality?.['RMS-S2S [deg]'] ?? NaN);
      const located = this.#results.at(index)?.['share of frames located'];
      const isEdited = editsOf(desk.work, names[index]).name !== undefined;
      fill(
        cells.lost,
        percent(quality?.['share lost'], (share) => share > MAX_SHARE_LOST),
      );
      fill(cells.noise, Number.isNaN(noise) ? '' : `${noise.toFixed(2)}°`);
      fill(
        cells.located,
        percent(located, (share) => share < MIN_SHARE),
      );
      fill(cells.state, this.#stateOf(line, index), isEdited && ' (edited)');
    });
  }
}
