import type { JsonObject } from '../../io/json.js';
import { invalidInput, PhysiolensError, type Warning } from '../../runtime/errors.js';
import { nested, oneOf, readOptions, rule, wholeNumber, type Rules } from '../../runtime/options.js';
import { taskRules, type TaskOptions } from '../../runtime/tasks/task.js';
import { clockSpans, placedOnClocks } from '../../table/clock-spans.js';
import { CLOCK, DURATION, RECORDING_ID, SECTION_ID } from '../../table/columns.js';
import type { Events, Stream } from '../../table/index.js';
import { partnerOf, timeParts, type Part } from '../../table/parts.js';
import { CLOUD_COLUMNS } from '../recording/model/cloud-columns.js';
import { EVENT_NAMES, type StreamName } from '../recording/model/contents.js';
import type { Recording } from '../recording/model/recording.js';
import { datasetFiles, scansFile } from './bids-dataset.js';
import { eyeFiles } from './eye-bids.js';
import { gazeSignals, pupilSignals } from './eye-signals.js';
import { FileSet, type ExportFile } from './file-set.js';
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
  /** The `acq-` label. Default: none. Several sections add `section1` and so on to it, and a clock that jumps `clock0`. */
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

/** One export under way. */
interface Job {
  readonly recording: Recording;
  readonly options: BidsOptions & Required<Pick<BidsOptions, 'task'>>;
  readonly loading: TaskOptions;
  /** The entities of the subject and session. */
  readonly place: readonly string[];
  readonly warnings: Warning[];
}

/** A stretch of a stream that gets files of its own. */
interface Acquisition {
  readonly part: Part<Stream>;
  readonly label: string | undefined;
}

/** BIDS takes a file to be one unbroken run, so each section and each stretch of the clock becomes an acquisition. */
function acquisitionsOf({ recording, options }: Job, stream: Stream): Acquisition[] {
  const parts = timeParts(stream);
  const distinct = (name: string): unknown[] => [...new Set(parts.map(({ labels }) => labels.get(name)))];
  if (distinct(RECORDING_ID).length > 1) {
    throw invalidInput(
      `${recording.name} holds ${distinct(RECORDING_ID).length} recordings, which need labels of their own. Export each by itself, from neon.openDataset.`,
    );
  }
  const sections = distinct(SECTION_ID);
  return parts.map((part) => {
    const section = sections.length > 1 ? `section${sections.indexOf(part.labels.get(SECTION_ID)) + 1}` : '';
    const clock = part.labels.has(CLOCK) ? `clock${part.labels.get(CLOCK) ?? ''}` : '';
    return { part, label: `${options.acquisition ?? ''}${section}${clock}` || undefined };
  });
}

function stemOf({ options: { task, run }, place }: Job, { label: acq }: Acquisition, tracksys?: string): string {
  return [...place, ...entities({ task, tracksys, acq, run })].join('_');
}

async function load({ recording, loading, warnings }: Job, name: StreamName): Promise<Stream | undefined> {
  const stream = recording.has(name) ? await recording[name](loading) : undefined;
  warnings.push(...(stream?.warnings ?? []));
  return stream;
}

/** Whether there is enough to have a rate. If not, that is told. */
function isUsable({ recording, warnings }: Job, stream: Stream | undefined, name: string): stream is Stream {
  const message = `The ${name} of ${recording.name} has too few samples, and was not exported.`;
  if (stream?.durationS === 0) warnings.push({ code: 'EMPTY_STREAM', message });
  return stream !== undefined && stream.durationS > 0;
}

/** All kinds of events as one table, and the columns that the user added to Pupil Core's annotations. */
async function loadEvents({ recording, loading }: Job): Promise<{ events: Events | undefined; fields: string[] }> {
  if (!EVENT_NAMES.some((name) => recording.has(name))) return { events: undefined, fields: [] };
  const annotations =
    recording.format === 'pupil-core' && recording.has('events') ? await recording.events(loading) : undefined;
  const ours = [...CLOUD_COLUMNS.events, DURATION, CLOCK];
  const fields = annotations?.columns.filter((name) => !ours.includes(name)) ?? [];
  return { events: await recording.concatEvents('all', loading), fields };
}

async function eyeTracking(job: Job): Promise<ExportFile[]> {
  const { recording, options, warnings } = job;
  const gaze = await load(job, 'gaze');
  const eyeStates = await load(job, 'eyeStates');
  const main = isUsable(job, gaze, 'gaze') ? gaze : eyeStates;
  if (!main?.durationS) return [];
  const { events: all, fields } = await loadEvents(job);
  const events = all && placedOnClocks(all, clockSpans(main));
  warnings.push(...(events?.warnings ?? []));
  return acquisitionsOf(job, main).flatMap((acquisition) => {
    const { part, label } = acquisition;
    const pupils = eyeStates && partnerOf(part, eyeStates);
    const found = main === gaze ? gazeSignals(recording, part.table, pupils) : pupilSignals(part.table);
    const signals = found.filter(({ eye, samples }) =>
      isUsable(job, samples, `${eye} signal${label ? ` in ${label}` : ''}`),
    );
    const data = { signals, events: signals.length > 0 ? events && partnerOf(part, events) : undefined, fields };
    const stem = `${job.place.join('/')}/beh/${stemOf(job, acquisition)}`;
    return eyeFiles(recording, data, stem, options.task, options.metadata?.eye, warnings);
  });
}

async function motion(job: Job): Promise<ExportFile[]> {
  const { recording, options, place } = job;
  const imu = await load(job, 'imu');
  if (!isUsable(job, imu, 'imu')) return [];
  const deviceClock = recording.warnings.some(({ code }) => code === 'DEVICE_CLOCK');
  const starts = new Map<string, bigint | undefined>();
  const files = acquisitionsOf(job, imu).flatMap((acquisition) => {
    const { table } = acquisition.part;
    if (!isUsable(job, table, `imu in ${acquisition.label ?? ''}`)) return [];
    const stem = `motion/${stemOf(job, acquisition, options.trackingSystem ?? 'imu')}`;
    starts.set(`${stem}_motion.tsv`, deviceClock ? undefined : table.firstTimestamp);
    return motionFiles(recording, table, `${place.join('/')}/${stem}`, options.task, options.metadata?.motion);
  });
  return [...files, scansFile(`${place.join('/')}/${place.join('_')}_scans.tsv`, starts)];
}

/**
 * A recording as a BIDS 1.11 dataset: eye tracking in `beh`, and the IMU in `motion`. Saving several recordings into one
 * folder, with different labels, builds up one dataset.
 */
export async function bidsExport(recording: Recording, options?: BidsOptions): Promise<FileSet> {
  const checked = readOptions('bidsExport', options, bidsRules);
  const { subject = '01', session, only, signal, onProgress } = checked;
  checkRecording(recording, 'bidsExport');
  const job: Job = {
    recording,
    options: { task: 'recording', ...checked },
    loading: { signal, onProgress },
    place: entities({ sub: subject, ses: session }),
    warnings: [...recording.warnings],
  };
  const files = [...(only === 'motion' ? [] : await eyeTracking(job)), ...(only === 'eye' ? [] : await motion(job))];
  if (files.length === 0) {
    const what = only === undefined ? 'samples' : only === 'eye' ? 'gaze or pupil samples' : 'imu samples';
    throw new PhysiolensError(
      'NOT_FOUND',
      `${recording.name} has no ${what} to export. It has: ${recording.contents.join(', ') || 'nothing'}.`,
    );
  }
  return new FileSet([...datasetFiles(checked.metadata?.dataset), ...files], job.warnings, recording.folder.path);
}
