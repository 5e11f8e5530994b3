// Puts the recordings' results together, with the columns of their sections.
import type { Warning } from '../../runtime/errors.js';
import { RECORDING_ID, SECTION_ID, stackRows, type Column } from '../../table/columns.js';
import { Table } from '../../table/table.js';
import type { Aoi } from '../eye/aoi/shapes.js';
import { warningIf } from '../eye/results.js';
import { addCounts } from './counts.js';
import { byName, EVERYONE, gathered, groupMeans, groupOf } from './groups.js';
import { RECORDING, type Member } from './members.js';
import type { GazeCounts, RecordingResult, StudyBackground, TableName } from './result.js';
import { sectionColumns } from './sections.js';

/** Where the gaze of a recording, of a group or of everyone fell. In a sum, every recording has the same weight. */
export interface StudyHeatmap extends GazeCounts {
  readonly kind: 'all' | 'group' | 'recording';
  readonly name: string;
  /** How many recordings have gaze in it. */
  readonly recordings: number;
}

/** The tables of a study. Each but `groups` begins with `recording`, `recording id` and the columns of the sections. */
export interface StudyTables {
  /** A row for each recording: its `status` (`done`, `failed` or `missing`), any `error`, and how well it was mapped. */
  readonly recordings: Table;
  /** The rows of `dataQuality` for each recording. */
  readonly quality: Table;
  /** A row for each recording and trial, with how much of its gaze is usable. */
  readonly trials?: Table;
  /** The rows of `measureAois`: one for each recording, trial and area. */
  readonly aois?: Table;
  /** The rows of `aoiTransitions`. */
  readonly transitions?: Table;
  /** The rows of `aoiSequence`. */
  readonly sequence?: Table;
  /** For each group and area, the mean and standard deviation of some measures over the recordings. */
  readonly groups?: Table;
}

/** What `runStudy` gives, for `plot.studyReport` and `plot.studyHeatmap` too. */
export interface Study {
  /** The project's folder or zip, without its path. */
  readonly name: string;
  readonly tables: StudyTables;
  readonly heatmaps: readonly StudyHeatmap[];
  readonly background?: StudyBackground;
  readonly areas: readonly Aoi[];
  /** The columns that make the groups. */
  readonly groupBy: readonly string[];
  /** What was done, in sentences, for a report. */
  readonly method: readonly string[];
  /** The names of the recordings whose results were taken from an earlier run. */
  readonly reused: readonly string[];
  /** Those about one recording begin with its name. */
  readonly warnings: readonly Warning[];
}

/** A recording with its result, which a join may find missing. */
export interface Outcome {
  readonly member: Member;
  readonly result: RecordingResult | undefined;
}

const filled = (value: string, length: number): string[] => new Array<string>(length).fill(value);

/** A column of the sections keeps its name unless a result has it too. */
function labelled({ name, recording, sections }: Member, table: Table): Map<string, Column> {
  const own = table.toData().columns;
  const named = table.has(SECTION_ID) ? table.texts(SECTION_ID) : filled('', table.length);
  const joined = [...sectionColumns(sections, named)]
    .filter(
      ([column]) => column !== RECORDING && column !== RECORDING_ID && !(column === SECTION_ID && own.has(column)),
    )
    .map(([column, values]) => [own.has(column) ? `${column} (sections)` : column, values] as const);
  return new Map([
    [RECORDING, filled(name, table.length)],
    [RECORDING_ID, filled(recording.id ?? '', table.length)],
    ...joined,
    ...own,
  ]);
}

function stacked(outcomes: readonly Outcome[], name: TableName): Table | undefined {
  const tables = outcomes.flatMap(({ member, result }) => {
    const table = result?.tables[name];
    return table ? [labelled(member, table)] : [];
  });
  return tables.length > 0 ? new Table(stackRows(tables), { copy: false }) : undefined;
}

function recordingsTable(outcomes: readonly Outcome[]): Table {
  const rows = outcomes.map(({ member, result }) => {
    const state = new Table([
      ['status', [result ? (result.error === undefined ? 'done' : 'failed') : 'missing']],
      ['error', [result?.error ?? '']],
      ['warnings', [[...new Set(result?.warnings.map(({ code }) => code))].join(' ')]],
      ...(result?.tables.summary?.toData().columns ?? []),
    ]);
    return labelled(member, state);
  });
  return new Table(stackRows(rows), { copy: false });
}

/** The group of each row of a recording's table. */
function groupsOf({ sections }: Member, named: readonly string[], groupBy: readonly string[]): string[] {
  const columns = sectionColumns(sections, named);
  return named.map((_, row) => groupOf(columns, groupBy, row));
}

export function joinTables(outcomes: readonly Outcome[], groupBy: readonly string[]): StudyTables {
  const aois = stacked(outcomes, 'aois');
  const groups = outcomes.flatMap(({ member, result }) => {
    const table = result?.tables.aois;
    return table
      ? groupsOf(member, table.has(SECTION_ID) ? table.texts(SECTION_ID) : filled('', table.length), groupBy)
      : [];
  });
  return {
    recordings: recordingsTable(outcomes),
    quality: stacked(outcomes, 'quality') ?? new Table({ [RECORDING]: [] }),
    trials: stacked(outcomes, 'trials'),
    aois,
    transitions: stacked(outcomes, 'transitions'),
    sequence: stacked(outcomes, 'sequence'),
    groups: aois && groupMeans(aois, groups),
  };
}

interface Share {
  readonly recording: string;
  readonly group: string;
  readonly counts: GazeCounts;
}

function heatmapOf(kind: StudyHeatmap['kind'], name: string, shares: readonly Share[]): StudyHeatmap {
  const each = [...gathered(shares, ({ recording }) => recording).values()].map((own) =>
    addCounts(own.map(({ counts }) => counts)),
  );
  const sum = addCounts(each, ({ counted }) => (kind === 'recording' ? 1 : 1 / Math.max(counted, 1)));
  return { ...sum, kind, name, recordings: each.filter(({ counted }) => counted > 0).length };
}

export function joinHeatmaps(
  outcomes: readonly Outcome[],
  groupBy: readonly string[],
): { heatmaps: StudyHeatmap[]; warnings: Warning[] } {
  const shares = outcomes.flatMap(({ member, result }) =>
    [...(result?.counts ?? [])].map(([section, counts]) => ({
      recording: member.name,
      group: groupsOf(member, [section], groupBy)[0],
      counts,
    })),
  );
  if (shares.length === 0) return { heatmaps: [], warnings: [] };
  const planes = [
    ...gathered(shares, ({ counts: { bounds } }) =>
      [bounds.left, bounds.top, bounds.right, bounds.bottom].join(),
    ).values(),
  ];
  const [alike, ...others] = planes.sort((a, b) => b.length - a.length);
  const groups = groupBy.length > 0 ? [...gathered(alike, ({ group }) => group)].sort(([a], [b]) => byName(a, b)) : [];
  const apart = [...new Set(others.flat().map(({ recording }) => recording))];
  return {
    heatmaps: [
      heatmapOf('all', EVERYONE, alike),
      ...groups.map(([group, own]) => heatmapOf('group', group, own)),
      ...[...gathered(shares, ({ recording }) => recording)].map(([recording, own]) =>
        heatmapOf('recording', recording, own),
      ),
    ],
    warnings: warningIf(
      apart.length > 0,
      'UNLIKE_RECORDINGS',
      `The scene of ${apart.join(', ')} has another size than the others', and is in no heatmap but its own.`,
    ),
  };
}
