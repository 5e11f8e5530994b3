import { median } from '../../numeric/statistics.js';
import { ANGLES, GAZE } from '../../table/gaze-angles.js';
import type { Stream } from '../../table/stream.js';
import { DEVICES } from '../recording/model/info.js';
import { hasSpace } from './spaces.js';

/** The two devices for which Pupil Labs gives the settings of a fixation detector. */
export type FixationPreset = 'neon' | 'invisible';

/** Scene pixels in a degree at the middle of each device's picture, from focal lengths of 885 and 764 pixels. */
export const PIXELS_PER_DEGREE = { neon: 15.45, invisible: 13.33 } as const;

const PICTURES = { neon: DEVICES.Neon, invisible: DEVICES['Pupil Invisible'] } as const;
/** How far from the middle of its picture a lens may have its axis. */
const MAX_OFF_CENTRE_PX = 80;

/** Which device a stream of gaze is from, by the size of its camera's picture, or by the pixel that is straight ahead. */
export function deviceOf(gaze: Stream): FixationPreset | undefined {
  // Only Pupil Core has normalised positions.
  if (!hasSpace(gaze, 'scene') || hasSpace(gaze, 'norm')) return undefined;
  const devices = ['neon', 'invisible'] as const;
  const { width, height } = gaze.camera ?? {};
  if (width !== undefined)
    return devices.find((one) => PICTURES[one].width === width && PICTURES[one].height === height);
  if (!hasSpace(gaze, 'angles')) return undefined;
  const azimuths = gaze.numbers(ANGLES[0]);
  return devices.find((one) => {
    const ahead = median(gaze.numbers(GAZE[0]).map((x, row) => x - PIXELS_PER_DEGREE[one] * azimuths[row]));
    return Math.abs(ahead - PICTURES[one].width / 2) < MAX_OFF_CENTRE_PX;
  });
}

/** Whether the gaze is that of a tracker with a scene camera, which moves with the head. */
export const isHeadWorn = (gaze: Stream): boolean =>
  gaze.camera !== undefined || gaze.has('worn') || hasSpace(gaze, 'scene') || hasSpace(gaze, 'norm');
