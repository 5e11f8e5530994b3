import { roiRule } from '../../media/picture/region.js';
import { FIT_STOPS } from '../../numeric/curve-fit.js';
import { messageOf, PhysiolensError, type Warning } from '../../runtime/errors.js';
import {
  boolean,
  finiteNumber,
  finiteNumbers,
  isRecord,
  oneOf,
  rule,
  text,
  wholeNumber,
} from '../../runtime/options.js';
import { exponentialParameters, givenFit, METHODS } from '../fit/options.js';
import type { Candidate, CrtResult } from '../fit/result.js';
import type { Press } from '../trace/presses.js';

const FORMAT_VERSION = 1;

type Measure = 'crt9010' | 'crt10010' | 'wholeWindowTimeConstant';

/** What a result holds beyond pyCRT's keys. An archive keeps it as JSON under the key `physiolens`. */
export interface ArchiveNotes {
  readonly result: Pick<CrtResult, 'method' | 'interval' | 'roi' | 'press' | 'candidates' | 'warnings' | Measure>;
  /** Identifies the input and options, so that a batch can tell that it has measured this already. */
  readonly fingerprint?: string;
}

export function encodeNotes(result: CrtResult, fingerprint?: string): string {
  const { method, interval, crt9010, crt10010, wholeWindowTimeConstant, roi, press, candidates, warnings } = result;
  const kept = { method, interval, crt9010, crt10010, wholeWindowTimeConstant, roi, press, candidates, warnings };
  return JSON.stringify({ formatVersion: FORMAT_VERSION, ...kept, fingerprint });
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

export function decodeNotes(json: string, name: string): ArchiveNotes {
  let version: number;
  try {
    const notes = record(JSON.parse(json), 'the notes');
    version = wholeNumber(notes.formatVersion, 'formatVersion');
    if (version <= FORMAT_VERSION) {
      return {
        result: readResult(notes),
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
