import type { Folder } from '../../../io/tree/index.js';
import type { Warning } from '../../../runtime/errors.js';
import type { Events, Stream } from '../../../table/index.js';
import { present, type Loader, type RecordingContents } from '../model/contents.js';
import { firstOf } from '../model/first-of.js';
import { blinksFromConfidence, readNotedBlinks } from './blinks.js';
import { describeCore } from './description.js';
import { annotationEvents, fixationEvents } from './events.js';
import {
  chosenMappings,
  gazeMappings,
  ifFilled,
  offlineFile,
  readMappings,
  versionWarnings,
  type PostHocOptions,
} from './post-hoc.js';
import { readAnnotations, readFixationSamples, readGazeSamples, readPupilSamples } from './samples.js';
import { coreSetting, type CoreSetting, type Size } from './setting.js';
import { gazeStream, pupilStream } from './streams.js';

/** The files by which a Pupil Core recording is known. */
export const CORE_MARKS = [
  'info.player.json',
  'gaze.pldata',
  'pupil.pldata',
  'gaze_positions.npy',
  'pupil_positions.npy',
];

export interface CoreOptions extends PostHocOptions {
  /** The width and height of Pupil Core's world camera, for a recording or an export that does not state them. */
  resolution?: Size;
}

/** `metadata.postHoc` marks what Pupil Player worked out afterwards. */
const asVersion = (stream: Stream, postHoc: boolean, warnings: readonly Warning[]): Stream =>
  stream.withColumns({}, { metadata: postHoc ? { postHoc } : {}, warnings });

async function gazeLoader(
  folder: Folder,
  setting: CoreSetting,
  options: CoreOptions,
): Promise<Loader<Stream> | undefined> {
  const recorded = await firstOf(folder, ['gaze.pldata', 'gaze_positions.npy']);
  const all = await gazeMappings(folder);
  if (!recorded && all.length === 0) return undefined;
  const asked = options.postHoc ?? options.gazeMapper !== undefined;
  return async (task) => {
    const warnings: Warning[] = [];
    const mappings = await chosenMappings(folder, all, options.gazeMapper, warnings);
    const later = !recorded || (asked && mappings.length > 0);
    if (recorded) warnings.push(...versionWarnings(folder, 'mapped the gaze', mappings.length > 0, asked));
    const samples = later
      ? await readMappings(mappings.length > 0 ? mappings : all, task)
      : await readGazeSamples(recorded, task);
    return asVersion(await gazeStream(samples, setting), later, warnings);
  };
}

async function pupilLoader(folder: Folder, setting: CoreSetting, asked = false): Promise<Loader<Stream> | undefined> {
  const recorded = await firstOf(folder, ['pupil.pldata', 'pupil_positions.npy']);
  const offline = await offlineFile(folder, 'offline_pupil.pldata');
  const file = asked ? (offline ?? recorded) : (recorded ?? offline);
  const warnings = recorded ? versionWarnings(folder, 'detected the pupils', offline !== undefined, asked) : [];
  return (
    file &&
    (async (task) =>
      asVersion(await pupilStream(await readPupilSamples(file, task), setting), file === offline, warnings))
  );
}

/** A recording has blinks where Capture's blink detector ran, or where Player's are asked for. */
async function blinkLoader(
  folder: Folder,
  setting: CoreSetting,
  pupils: Loader<Stream> | undefined,
  postHoc = false,
): Promise<Loader<Events> | undefined> {
  if (postHoc && pupils) return async (task) => blinksFromConfidence(await pupils(task));
  const noted = await folder.find('blinks.pldata');
  return noted && ((task) => readNotedBlinks(noted, setting, task));
}

export async function coreContents(folder: Folder, options: CoreOptions): Promise<RecordingContents> {
  const { setting, contents } = await coreSetting(folder, await describeCore(folder), options.resolution);
  const [gaze, eyeStates] = await Promise.all([
    gazeLoader(folder, setting, options),
    pupilLoader(folder, setting, options.postHoc),
  ]);
  const blinks = await blinkLoader(folder, setting, eyeStates, options.postHoc);
  // Player's files hold what Capture's do, as the user has left it.
  const fixations = (await offlineFile(folder, 'fixations.pldata')) ?? (await folder.find('fixations.pldata'));
  const notes =
    (await ifFilled(await folder.find('annotation_player.pldata'))) ?? (await folder.find('annotation.pldata'));
  return {
    ...contents,
    loaders: present({
      ...contents.loaders,
      gaze,
      eyeStates,
      blinks,
      fixations: fixations && (async (task) => fixationEvents(await readFixationSamples(fixations, task), setting)),
      events: notes && (async (task) => annotationEvents(await readAnnotations(notes, task), setting)),
    }),
  };
}
