import { roiRule } from '../../media/picture/region.js';
import { FIT_STOPS } from '../../numeric/curve-fit.js';
import { messageOf, PhysiolensError, type Warning } from '../../runtime/errors.js';
import {
  boolean,
  finiteNumber,
  finiteNumbers,
  isRecord,
  oneOf,
  positiveNumber,
  rule,
  text,
  wholeNumber,
} from '../../runtime/options.js';
import { exponentialParameters, givenFit, METHODS } from '../fit/options.js';
import type { Candidate, CrtResult } from '../fit/result.js';
import type { Press } from '../trace/presses.js';
import type { Box, Tracking } from '../trace/recording.js';

const FORMAT_VERSION = 2;

/** What every version has, and what version 2 adds. */
const KEPT = [
  'method',
  'interval',
  'crt9010',
  'crt10010',
  'wholeWindowTimeConstant',
  'roi',
  'press',
  'candidates',
  'warnings',
] as const;
const ADDED = ['uncertainty', 'relativeUncertainty', 'recoveryTime', 'pressDuration', 'invert', 'fps'] as const;

/** What a result holds beyond pyCRT's keys and our arrays. An archive keeps it as JSON under the key `physiolens`. */
export interface ArchiveNotes {
  readonly result: Pick<CrtResult, (typeof KEPT)[number]> & Partial<Pick<CrtResult, (typeof ADDED)[number]>>;
  readonly tracking?: Pick<Tracking, 'size' | 'reference'>;
  /** Identifies the input and options, so that a batch can tell that it has measured this already. */
  readonly fingerprint?: string;
}

export function encodeNotes(result: CrtResult, fingerprint?: string): string {
  const kept = Object.fromEntries([...KEPT, ...ADDED].map((key) => [key, result[key]]));
  const tracking = result.tracking && { size: result.tracking.size, reference: result.tracking.reference };
  return JSON.stringify({ formatVersion: FORMAT_VERSION, ...kept, tracking, fingerprint });
}

const record = rule('an object', isRecord);
const records = rule(
  'a list of objects',
  (value): value is Record<string, unknown>[] => Array.isArray(value) && value.every(isRecord),
);

function readCandidate(item: Record<string, unknown>): Candidate {
  const answer =
    item.fit === null
      ? { pCRT: null, relativeUncertainty: null, fit: null }
      : {
          pCRT: finiteNumber(item.pCRT, 'pCRT'),
          relativeUncertainty: finiteNumber(item.relativeUncertainty, 'relativeUncertainty'),
          fit: givenFit(exponentialParameters)(item.fit, 'fit'),
        };
  const criticalTime = finiteNumber(item.criticalTime, 'criticalTime');
  return {
    criticalTime,
    stop: oneOf(...FIT_STOPS)(item.stop, 'stop'),
    ...answer,
    chosen: boolean(item.chosen, 'chosen'),
  };
}

const readWarning = (item: Record<string, unknown>): Warning => ({
  code: text(item.code, 'code'),
  message: text(item.message, 'message'),
});

const numberOrNull = (value: unknown, name: string): number | null =>
  value === null ? null : finiteNumber(value, name);

const readPress = (item: Record<string, unknown>): Press => ({
  pressTime: numberOrNull(item.pressTime, 'pressTime'),
  releaseTime: finiteNumber(item.releaseTime, 'releaseTime'),
  endTime: finiteNumber(item.endTime, 'endTime'),
});

function readResult(notes: Record<string, unknown>): ArchiveNotes['result'] {
  const [low, high] = finiteNumbers(notes.interval, 'interval');
  return {
    method: oneOf(...METHODS)(notes.method, 'method'),
    interval: [low, finiteNumber(high, 'interval[1]')],
    crt9010: numberOrNull(notes.crt9010, 'crt9010'),
    crt10010: numberOrNull(notes.crt10010, 'crt10010'),
    wholeWindowTimeConstant: numberOrNull(notes.wholeWindowTimeConstant, 'wholeWindowTimeConstant'),
    ...(notes.roi !== undefined && { roi: roiRule(notes.roi, 'roi') }),
    ...(notes.press !== undefined && { press: readPress(record(notes.press, 'press')) }),
    candidates: records(notes.candidates, 'candidates').map(readCandidate),
    warnings: records(notes.warnings, 'warnings').map(readWarning),
  };
}

function readAdded(notes: Record<string, unknown>): Partial<ArchiveNotes['result']> {
  // A result that a program has put together, or kept from an earlier release, may lack these.
  const optional = (key: 'recoveryTime' | 'pressDuration'): number | null => numberOrNull(notes[key] ?? null, key);
  return {
    ...(notes.uncertainty !== null && {
      uncertainty: finiteNumber(notes.uncertainty, 'uncertainty'),
      relativeUncertainty: finiteNumber(notes.relativeUncertainty, 'relativeUncertainty'),
    }),
    recoveryTime: optional('recoveryTime'),
    pressDuration: optional('pressDuration'),
    ...(notes.invert !== undefined && { invert: boolean(notes.invert, 'invert') }),
    ...(notes.fps !== undefined && { fps: positiveNumber(notes.fps, 'fps') }),
  };
}

function readTracking({ size, reference }: Record<string, unknown>): ArchiveNotes['tracking'] {
  const [width, height] = finiteNumbers(size, 'size');
  const readBox = (box: unknown): Box => {
    const [x, y, boxWidth, boxHeight] = finiteNumbers(box, 'a box');
    return [x, y, boxWidth, finiteNumber(boxHeight, "a box's height")];
  };
  const boxes = rule('a list', (value): value is unknown[] => Array.isArray(value))(reference, 'reference');
  return { size: [width, finiteNumber(height, 'size[1]')], reference: boxes.map(readBox) };
}

export function decodeNotes(json: string, name: string): ArchiveNotes {
  let version: number;
  try {
    const notes = record(JSON.parse(json), 'the notes');
    version = wholeNumber(notes.formatVersion, 'formatVersion');
    if (version <= FORMAT_VERSION) {
      return {
        result: { ...readResult(notes), ...(version > 1 && readAdded(notes)) },
        tracking: notes.tracking === undefined ? undefined : readTracking(record(notes.tracking, 'tracking')),
        fingerprint: notes.fingerprint === undefined ? undefined : text(notes.fingerprint, 'fingerprint'),
      };
    }
  } catch (cause) {
    throw new PhysiolensError('CORRUPT_FILE', `${name} has damaged notes: ${messageOf(cause)}`, { cause });
  }
  throw new PhysiolensError(
    'UNSUPPORTED_FORMAT',
    `${name} has format version ${version}. Update physiolens to open it.`,
  );
}
