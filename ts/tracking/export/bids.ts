import type { JsonObject } from '../../io/json.js';
import { PhysiolensError } from '../../runtime/errors.js';
import { nested, oneOf, readOptions, rule, wholeNumber, type Rules } from '../../runtime/options.js';
import { taskRules, type TaskOptions } from '../../runtime/tasks/task.js';
import type { Stream } from '../../table/index.js';
import { EVENT_NAMES } from '../recording/model/contents.js';
import type { Recording } from '../recording/model/recording.js';
import { datasetFiles, scansFile } from './bids-dataset.js';
import { eyeFiles } from './eye-bids.js';
import { FileSet } from './file-set.js';
import { motionFiles } from './motion-bids.js';
import { checkRecording } from './recording-argument.js';
import { metadataRule } from './sidecar.js';

/** Members to add to the JSON files, or to put in place of ours. */
export interface BidsMetadata {
  /** For `dataset_description.json`, such as `Name`, `Authors` and `License`. */
  dataset?: JsonObject;
  /** For each `_physio.json`. */
  eye?: JsonObject;
  /** For `_motion.json`. */
  motion?: JsonObject;
}

/** Labels have letters and digits only. */
export interface BidsOptions extends TaskOptions {
  /** Default: `'01'`. It is never taken from the wearer's name. */
  subject?: string;
  /** Default: none, and no `ses-` folder. */
  session?: string;
  /** Default: `'recording'`. */
  task?: string;
  /** The `acq-` label. Default: none. */
  acquisition?: string;
  /** Tells apart recordings whose other labels are equal. Default: none. */
  run?: number;
  /** The label of the IMU. Default: `'imu'`. */
  trackingSystem?: string;
  /** Write only eye tracking, or only motion. Default: whichever the recording has. */
  only?: 'eye' | 'motion';
  metadata?: BidsMetadata;
}

const label = rule(
  'a BIDS label, of letters and digits only',
  (value): value is string => typeof value === 'string' && /^[A-Za-z0-9]+$/.test(value),
);

export const bidsRules: Rules<BidsOptions> = {
  subject: label,
  session: label,
  task: label,
  acquisition: label,
  run: wholeNumber,
  trackingSystem: label,
  only: oneOf('eye', 'motion'),
  metadata: nested<BidsMetadata>({ dataset: metadataRule, eye: metadataRule, motion: metadataRule }),
  ...taskRules,
};

const entities = (pairs: Record<string, string | number | undefined>): string[] =>
  Object.entries(pairs).flatMap(([key, value]) => (value === undefined ? [] : [`${key}-${value}`]));

/**
 * A recording as a BIDS 1.11 dataset: eye tracking in `beh`, and the IMU in `motion`. Saving several recordings into one
 * folder, with different labels, builds up one dataset.
 */
export async function bidsExport(recording: Recording, options?: BidsOptions): Promise<FileSet> {
  const checked = readOptions('bidsExport', options, bidsRules);
  const {
    subject = '01',
    session,
    task = 'recording',
    acquisition,
    run,
    trackingSystem = 'imu',
    only,
    metadata = {},
  } = checked;
  const loading = { signal: checked.signal, onProgress: checked.onProgress };
  checkRecording(recording, 'bidsExport');
  const place = entities({ sub: subject, ses: session });
  const folder = place.join('/');
  const stem = (tracksys?: string): string =>
    [...place, ...entities({ task, tracksys, acq: acquisition, run })].join('_');
  const warnings = [...recording.warnings];
  const load = async (name: 'gaze' | 'imu', modality: typeof only): Promise<Stream | undefined> => {
    if (only ? only !== modality : !recording.has(name)) return undefined;
    const stream = await recording[name](loading);
    warnings.push(...stream.warnings);
    if (stream.durationS > 0) return stream;
    warnings.push({
      code: 'EMPTY_STREAM',
      message: `The ${name} of ${recording.name} has too few samples, and was not exported.`,
    });
    return undefined;
  };

  const [gaze, imu] = [await load('gaze', 'eye'), await load('imu', 'motion')];
  if (!gaze && !imu)
    throw new PhysiolensError(
      'NOT_FOUND',
      `${recording.name} has no samples to export. It has: ${recording.contents.join(', ') || 'nothing'}.`,
    );
  const files = datasetFiles(metadata.dataset);
  if (gaze) {
    const eyeStates = recording.has('eyeStates') ? await recording.eyeStates(loading) : undefined;
    const events = EVENT_NAMES.some((name) => recording.has(name))
      ? await recording.concatEvents('all', loading)
      : undefined;
    warnings.push(...(eyeStates?.warnings ?? []), ...(events?.warnings ?? []));
    files.push(
      ...eyeFiles(recording, { gaze, eyeStates, events }, `${folder}/beh/${stem()}`, task, metadata.eye, warnings),
    );
  }
  if (imu) {
    const motion = motionFiles(recording, imu, `${folder}/motion/${stem(trackingSystem)}`, task, metadata.motion);
    files.push(
      ...motion,
      scansFile(`${folder}/${place.join('_')}_scans.tsv`, motion[0].path.slice(folder.length + 1), imu.timestamps[0]),
    );
  }
  return new FileSet(files, warnings, recording.folder.path);
}
