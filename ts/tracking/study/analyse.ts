// One recording of a study, through the functions that the single commands call.
import { readPicture } from '../../media/picture/picture.js';
import type { PoolOptions } from '../../media/video/pool/index.js';
import { messageOf, PhysiolensError, type Warning } from '../../runtime/errors.js';
import { mergeWarnings } from '../../runtime/warnings.js';
import type { Events } from '../../table/events.js';
import type { Stream } from '../../table/stream.js';
import { Table } from '../../table/table.js';
import { findFixations } from '../eye/fixations/of-recording.js';
import { dataQuality } from '../eye/quality/report.js';
import { hasSpace, type GazeSpace } from '../eye/spaces.js';
import type { Recording } from '../recording/model/recording.js';
import { mapRecording, type MappedSurface } from '../surface/map-recording.js';
import { backgroundOf } from './background.js';
import { boundsOfSpace } from './counts.js';
import type { Member } from './members.js';
import type { Plan } from './plan.js';
import type { RecordingResult } from './result.js';
import { measureTrials } from './trial-tables.js';

export interface AnalysisOptions extends PoolOptions {
  /** Whether the study still lacks a picture of its surface. */
  readonly wantsBackground: boolean;
}

async function fixationsOf(
  recording: Recording,
  plan: Plan,
  pool: PoolOptions,
): Promise<{ fixations: Events; source: string }> {
  const { fixations: choice = recording.has('fixations') ? 'recorded' : {} } = plan;
  if (choice === 'recorded') return { fixations: await recording.fixations({ signal: pool.signal }), source: choice };
  return { fixations: await findFixations(recording, { ...choice, ...pool }), source: choice.method ?? 'adaptive' };
}

function spaceOf(gaze: Stream, { space, aois }: Plan): GazeSpace {
  const present = (['surface', 'scene', 'norm', 'angles'] as const).find((one) => hasSpace(gaze, one));
  return space ?? (aois ? undefined : present) ?? 'surface';
}

const mappingColumns = ({ summary }: MappedSurface): Record<string, number[]> => ({
  'share of frames located': [summary.shareLocated],
  'median mapping error [surface coord]': [summary.medianMappingError],
});

type Draft = { -readonly [Key in keyof RecordingResult]: RecordingResult[Key] } & { warnings: Warning[] };

async function fill(draft: Draft, member: Member, plan: Plan, options: AnalysisOptions): Promise<void> {
  const { recording } = member;
  const { wantsBackground, ...pool } = options;
  const { signal } = pool;
  const quality = await dataQuality(recording, { signal });
  draft.tables.quality = quality;
  draft.warnings.push(...quality.warnings);

  const found = plan.aois && (await fixationsOf(recording, plan, pool));
  const settings = { ...plan.mapping, ...pool, fixations: found?.fixations, background: wantsBackground };
  const mapped = plan.surface && (await mapRecording(recording, plan.surface, settings));
  draft.warnings.push(...(mapped?.summary.warnings ?? []));
  if (mapped?.background) draft.background = await backgroundOf(readPicture(mapped.background.picture, 'background'));

  const gaze = mapped?.gaze ?? (await recording.gaze({ signal }));
  const space = spaceOf(gaze, plan);
  const bounds = mapped?.bounds ?? boundsOfSpace(recording, gaze, space, plan.background);
  const fixations = found && (mapped?.fixations ?? found.fixations);
  const { tables, counts, shares } = await measureTrials(member, plan, { gaze, fixations, space, bounds }, signal);
  const summary = new Table({
    ...(found && { fixations: [found.source], 'fixation count': [found.fixations.length] }),
    ...(tables.trials && { 'trial count': [tables.trials.length] }),
    ...(mapped && mappingColumns(mapped)),
    ...shares,
  });
  Object.assign(draft.tables, tables, { summary });
  draft.counts = counts;
  draft.warnings.push(...Object.values(tables).flatMap(({ warnings }) => warnings));
}

/** Fails only when it is cancelled. Any other failure is the result's `error`. */
export async function analyseMember(member: Member, plan: Plan, options: AnalysisOptions): Promise<RecordingResult> {
  const draft: Draft = { tables: {}, counts: new Map(), warnings: [] };
  try {
    await fill(draft, member, plan, options);
  } catch (error) {
    if (error instanceof PhysiolensError && error.code === 'CANCELLED') throw error;
    draft.error = messageOf(error);
  } finally {
    await member.recording.close();
  }
  const shared = new Set(plan.warnings.map(({ message }) => message));
  return { ...draft, warnings: mergeWarnings(draft.warnings).filter(({ message }) => !shared.has(message)) };
}
