import { poolRules, type PoolOptions } from '../../../media/video/pool/index.js';
import { describeValue, invalidInput } from '../../../runtime/errors.js';
import { oneOf, readOptions, type Rules } from '../../../runtime/options.js';
import type { Events } from '../../../table/events.js';
import { streamArgument, type Stream } from '../../../table/stream.js';
import { Recording } from '../../recording/model/recording.js';
import { sceneMotion } from '../head/scene-motion.js';
import { detectFixations, fixationRules, readFixationOptions, type FixationOptions } from './detect.js';

export const HEAD_MOTIONS = ['none', 'imu', 'video'] as const;

export interface RecordingFixationOptions extends Omit<FixationOptions, 'method' | 'headMotion'>, PoolOptions {
  /** Default: `'adaptive'`. */
  method?: FixationOptions['method'];
  /** Where the adaptive method takes the head's motion from: the IMU, or the scene video. Default: `'none'`. */
  headMotion?: 'none' | 'imu' | 'video';
  /** In place of the recording's own, such as its gaze on a surface, whose positions the fixations then have too. */
  gaze?: Stream;
}

export const recordingFixationRules: Rules<RecordingFixationOptions> = {
  ...fixationRules,
  ...poolRules,
  headMotion: oneOf(...HEAD_MOTIONS),
  gaze: streamArgument,
};

/** Checks that the options suit their method, and gives those that are `detectFixations`' own. */
export function readRecordingFixationOptions(options: RecordingFixationOptions): FixationOptions {
  const { method = 'adaptive', headMotion = 'none' } = options;
  if (headMotion !== 'none' && method !== 'adaptive')
    throw invalidInput(`headMotion is not an option of the method "${method}".`);
  const own = Object.entries(options).filter(([name]) => name in fixationRules && name !== 'headMotion');
  return readFixationOptions({ ...Object.fromEntries(own), method });
}

/** `detectFixations` for a whole recording: it loads the gaze, the blinks and the head's motion, and is adaptive by default. */
export async function findFixations(recording: Recording, options?: RecordingFixationOptions): Promise<Events> {
  const checked = readOptions('eye.findFixations', options, recordingFixationRules);
  if (!(recording instanceof Recording))
    throw invalidInput(`eye.findFixations needs a recording, not ${describeValue(recording)}.`);
  const { headMotion, gaze: given, signal, onProgress, workers } = checked;
  const settings = readRecordingFixationOptions(checked);
  const gaze = given ?? (await recording.gaze({ signal }));
  if (recording.has('blinks')) settings.blinks ??= await recording.blinks({ signal });
  if (headMotion === 'imu') settings.headMotion = await recording.imu({ signal });
  if (headMotion === 'video')
    settings.headMotion = await sceneMotion(await recording.sceneVideo({ signal }), gaze, {
      signal,
      onProgress,
      workers,
    });
  return detectFixations(gaze, settings);
}
