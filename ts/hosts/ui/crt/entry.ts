// One file or camera measurement in the panel's list, and the plain form in which it is kept over a reload.
import type { TraceFileOptions } from '../../../crt/files/trace-options.js';
import { MeasuredTrace } from '../../../crt/fit/measured-trace.js';
import type { MeasureOptions } from '../../../crt/scene/measure-options.js';
import type { Channel } from '../../../crt/trace/trace.js';
import { isRemoteSource } from '../../../io/http/remote.js';
import type { Source } from '../../../io/source.js';
import { baseName } from '../parts/controls.js';
import { signatureOf } from '../parts/keeper.js';
import type { Fitted, FittableTrace, Outcome } from './fitting.js';

export type VideoInputs = Pick<MeasureOptions, 'roi' | 'correct' | 'fps'> & { readonly channel: Channel };
export type TableInputs = TraceFileOptions & { readonly channel?: Channel };

export interface Entry {
  readonly id: number;
  readonly name: string;
  readonly kind: 'video' | 'table' | 'archive' | 'camera';
  readonly signature?: string;
  /** The file, or what the camera filmed. After a reload it may be missing. */
  source?: Source;
  /** How the traces were read. */
  video?: VideoInputs;
  table?: TableInputs;
  fitted?: Fitted;
  /** Why it could not be measured. */
  problem?: string;
  isSaved?: boolean;
}

type PlainTrace = Omit<FittableTrace, 'fit' | 'fitPresses'>;

/** An outcome names its trace by its place in the list. */
export interface KeptEntry extends Omit<Entry, 'source' | 'fitted'> {
  readonly fitted?: Pick<Fitted, 'chosen' | 'settings'> & {
    readonly traces: readonly PlainTrace[];
    readonly outcomes: readonly (Omit<Outcome, 'trace'> & { readonly trace: number })[];
  };
}

export const AUTOMATIC: VideoInputs = { roi: 'auto', channel: 'g', correct: true };

function nameOf(source: Source): string {
  if (isRemoteSource(source)) return nameOf(source.url);
  if (source instanceof File) return baseName(source.name);
  return typeof source === 'string' || source instanceof URL ? baseName(String(source).split(/[?#]/)[0]) : 'video';
}

export function entryOf(source: Source, id: number): Entry {
  const name = nameOf(source);
  const kind = /\.npz$/i.test(name) ? 'archive' : /\.(csv|tsv|txt|xlsx)$/i.test(name) ? 'table' : 'video';
  // Two takes may share a name and, uncompressed, a size.
  const signature = source instanceof File ? `${signatureOf([source])} ${source.lastModified}` : undefined;
  return { id, name, kind, source, signature };
}

export function keptEntry({ id, name, kind, signature, video, table, fitted, problem, isSaved }: Entry): KeptEntry {
  const plain = fitted && {
    chosen: fitted.chosen,
    settings: fitted.settings,
    traces: fitted.traces.map(({ times, intensities, raw, tracking, fps, roi, warnings, channel }) => {
      return { times, intensities, raw, tracking, fps, roi, warnings, channel };
    }),
    outcomes: fitted.outcomes.map((outcome) => ({ ...outcome, trace: fitted.traces.indexOf(outcome.trace) })),
  };
  return { id, name, kind, signature, video, table, fitted: plain, problem, isSaved };
}

function restoredTrace(trace: PlainTrace): FittableTrace {
  const message =
    'This is a new fit to a trace that was kept over a reload, so it has no checks of motion or exposure, and its interval leaves out the choice of ROI.';
  const isUnchecked = trace.roi !== undefined && !trace.warnings.some(({ code }) => code === 'FRAMES_NOT_CHECKED');
  const warnings = isUnchecked ? [...trace.warnings, { code: 'FRAMES_NOT_CHECKED', message }] : trace.warnings;
  return new MeasuredTrace({ ...trace, warnings }, trace.channel);
}

export function restoredEntry({ fitted, ...entry }: KeptEntry, source: Blob | undefined): Entry {
  if (!fitted) return { ...entry, source };
  const traces = fitted.traces.map(restoredTrace);
  const outcomes = fitted.outcomes.map((outcome) => ({ ...outcome, trace: traces[outcome.trace] }));
  return { ...entry, source, fitted: { ...fitted, traces, outcomes, isRestored: true } };
}
