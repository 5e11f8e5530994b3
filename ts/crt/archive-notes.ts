import { messageOf, PhysiolensError, type Warning } from '../runtime/errors.js';
import { boolean, finiteNumber, isRecord, oneOf, rule, text, wholeNumber } from '../runtime/options.js';
import { roiRule } from '../video/region.js';
import { FIT_STOPS } from './fits.js';
import { exponentialParameters, givenFit } from './options.js';
import type { Candidate, CrtResult } from './result.js';

const FORMAT_VERSION = 1;

/** What a result holds beyond pyCRT's keys. An archive keeps it as JSON under the key `physiolens`. */
export interface ArchiveNotes extends Pick<CrtResult, 'roi' | 'candidates' | 'warnings'> {
  /** Identifies the input and options, so that a batch can tell that it has measured this already. */
  readonly fingerprint?: string;
}

export function encodeNotes({ roi, candidates, warnings }: CrtResult, fingerprint?: string): string {
  const notes: ArchiveNotes = { roi, candidates, warnings, fingerprint };
  return JSON.stringify({ formatVersion: FORMAT_VERSION, ...notes });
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

export function decodeNotes(json: string, name: string): ArchiveNotes {
  let version = FORMAT_VERSION;
  try {
    const notes = record(JSON.parse(json), 'the notes');
    version = wholeNumber(notes.formatVersion, 'formatVersion');
    if (version <= FORMAT_VERSION) {
      return {
        roi: notes.roi === undefined ? undefined : roiRule(notes.roi, 'roi'),
        candidates: records(notes.candidates, 'candidates').map(readCandidate),
        warnings: records(notes.warnings, 'warnings').map(readWarning),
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
