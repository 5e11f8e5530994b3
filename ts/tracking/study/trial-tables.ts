// A recording's rows for each trial: how much gaze there is, and the measures of the areas.
import { PhysiolensError } from '../../runtime/errors.js';
import { SECTION_ID, TIMESTAMP, type ColumnInput } from '../../table/columns.js';
import type { Events } from '../../table/events.js';
import type { Stream } from '../../table/stream.js';
import { Table } from '../../table/table.js';
import { NS_PER_S } from '../../table/timestamps.js';
import { aoiSequence, aoiTransitions, measureAois } from '../eye/aoi/tables.js';
import { epochColumns } from '../eye/results.js';
import { gazeColumns, hasSpace, type GazeSpace } from '../eye/spaces.js';
import { lookingSamples, measuredValues } from '../eye/stream-input.js';
import { epochsOfTrials, findTrials, type Trials } from '../eye/trials.js';
import type { Bounds } from '../surface/layout/bounds.js';
import { addCounts, countGaze } from './counts.js';
import type { Member } from './members.js';
import type { Plan } from './plan.js';
import type { GazeCounts, TableName } from './result.js';
import { sectionTrials, timedSections, type Section } from './sections.js';

/** A recording's gaze and fixations, in the space of the areas. */
export interface Placed {
  readonly gaze: Stream;
  readonly fixations: Events | undefined;
  readonly space: GazeSpace;
  readonly bounds: Bounds | undefined;
}

export interface TrialMeasures {
  readonly tables: Partial<Record<TableName, Table>>;
  readonly counts: Map<string, GazeCounts>;
  /** The columns on the gaze, for all the time that was analysed. */
  readonly shares: Record<string, ColumnInput>;
}

/** How much gaze one stretch of time has. */
interface Amount {
  readonly samples: number;
  readonly usable: number;
  /** `NaN` where the bounds are unknown. */
  readonly inBounds: number;
}

/** The positions as the columns `x` and `y`, which are missing in blinks and wherever else nothing was measured. */
function usableGaze({ gaze, space }: Placed, blinks: Events | undefined, { mapping }: Plan): Stream {
  if (!hasSpace(gaze, space)) {
    const help =
      space === 'surface' ? ' Give a layout or a picture, or choose the space in which the areas are given.' : '';
    throw new PhysiolensError('NOT_FOUND', `The gaze lacks "${gazeColumns(gaze, space).join('" and "')}".${help}`);
  }
  const unwanted = [mapping?.keepBlinks && 'blink id', mapping?.keepUnworn && 'worn'];
  const judged = gaze.drop(gaze.columns.filter((name) => unwanted.includes(name)));
  const looking = lookingSamples(judged, mapping?.keepBlinks ? undefined : blinks);
  const [x, y] = gazeColumns(gaze, space).map((name) =>
    measuredValues(judged, name, {}).map((value, row) => (looking[row] ? value : NaN)),
  );
  return gaze.select([]).withColumns({ x, y }, { copy: false });
}

const amountColumns = (amounts: readonly Amount[]): Record<string, ColumnInput> => ({
  'gaze samples': amounts.map(({ samples }) => samples),
  'share of gaze usable': amounts.map(({ usable, samples }) => usable / samples),
  'share of gaze in heatmap': amounts.map(({ inBounds, samples }) => inBounds / samples),
});

/** The shortest section that holds a moment, since one may lie within another. */
function sectionAt(sections: readonly Section[], at: bigint): string {
  const holding = sections.filter(({ start, end }) => start <= at && at < end);
  return holding.sort((a, b) => Number(a.end - a.start - (b.end - b.start))).at(0)?.id ?? '';
}

/** A table of epochs under the names of trials, with the section of each where there are several. */
function asTrials(table: Table, sectionOf: ((epoch: number) => string) | undefined): Table {
  const names = new Map([
    ['epoch index', 'trial index'],
    ['epoch description', 'trial'],
    [TIMESTAMP, 'trial start [ns]'],
  ]);
  const columns = new Map<string, ColumnInput>(
    [...table.toData().columns].map(([name, values]) => [names.get(name) ?? name, values]),
  );
  if (sectionOf && !columns.has(SECTION_ID))
    columns.set(SECTION_ID, Array.from(table.numbers('epoch index'), sectionOf));
  return new Table(columns, { warnings: table.warnings });
}

async function trialsOf(
  { recording, sections }: Member,
  plan: Plan,
  signal?: AbortSignal,
): Promise<{ trials?: Trials; timed: Section[] }> {
  const several = sections.length > 1;
  const events = plan.trials || (several && recording.has('events')) ? await recording.events({ signal }) : undefined;
  const timed = several ? timedSections(sections, events) : [];
  if (plan.trials && events) return { trials: findTrials(events, plan.trials), timed };
  return { trials: several ? sectionTrials(timed) : undefined, timed };
}

export async function measureTrials(
  member: Member,
  plan: Plan,
  placed: Placed,
  signal?: AbortSignal,
): Promise<TrialMeasures> {
  const { recording } = member;
  const { fixations, space, bounds } = placed;
  const { trials, timed } = await trialsOf(member, plan, signal);
  const gaze = usableGaze(placed, recording.has('blinks') ? await recording.blinks({ signal }) : undefined, plan);
  const epochs = trials && epochsOfTrials(gaze, trials);
  const sectionOf = (trial: number): string =>
    plan.trials ? sectionAt(timed, epochs?.at(trial).timestamp ?? 0n) : (trials?.starts.texts(SECTION_ID)[trial] ?? '');
  const named = (table: Table): Table => (trials ? asTrials(table, timed.length > 0 ? sectionOf : undefined) : table);

  const counts = new Map<string, GazeCounts>();
  const amounts = (epochs ? [...epochs].map(({ data }) => data) : [gaze]).map((data, trial): Amount => {
    const [x, y] = [data.numbers('x'), data.numbers('y')];
    const own = bounds && countGaze({ x, y }, bounds);
    const earlier = counts.get(sectionOf(trial));
    if (own) counts.set(sectionOf(trial), earlier ? addCounts([earlier, own]) : own);
    return {
      samples: data.length,
      usable: x.filter((value, row) => !Number.isNaN(value + y[row])).length,
      inBounds: own?.counted ?? NaN,
    };
  });
  const total = (key: keyof Amount): number => amounts.reduce((sum, amount) => sum + amount[key], 0);
  const shares = amountColumns([{ samples: total('samples'), usable: total('usable'), inBounds: total('inBounds') }]);

  const tables: TrialMeasures['tables'] = {};
  if (epochs) {
    const durations = [...epochs].map(({ beforeNs, afterNs }) => Number(beforeNs + afterNs) / NS_PER_S);
    const columns = { ...epochColumns([...epochs]), 'duration [s]': durations, ...amountColumns(amounts) };
    tables.trials = named(new Table(columns, { warnings: epochs.warnings }));
  }
  if (plan.aois && fixations) {
    const source = trials ? epochsOfTrials(fixations, trials) : fixations;
    const options = { space, maxGapMs: plan.visitGapMs, origin: trials ? undefined : recording.startTime };
    tables.aois = named(measureAois(source, plan.aois, options));
    tables.transitions = named(aoiTransitions(source, plan.aois, { ...options, outside: plan.outside }));
    tables.sequence = named(aoiSequence(source, plan.aois, options));
  }
  return { tables, counts, shares };
}
