import { Events } from '../../ts/table/index.js';
import { evenTimes, reflexModel, scanpath, spansOf, stamps, streamOf, ZERO } from './eye-signals.js';

/** The files of a Cloud recording with 40 known fixations, a blink, and a light reflex after a flash at 2 s. */
export function eyeRecording() {
  const { times, x, y, fixations } = scanpath({ count: 40 });
  const [pixels, pupil] = [(degrees) => 800 + 15 * degrees, evenTimes(0, 10)];
  const places = {
    'gaze x [px]': x.map(pixels),
    'gaze y [px]': y.map(pixels),
    'azimuth [deg]': x,
    'elevation [deg]': y,
  };
  const placed = (axis) => fixations.map((one) => pixels(one[axis]));
  return {
    'info.json': `{"recording_id": "r", "start_time": ${ZERO - 1_000_000_000n}}`,
    'gaze.csv': streamOf(times, places).toCsv(),
    '3d_eye_states.csv': streamOf(pupil, {
      'pupil diameter left [mm]': pupil.map((t) => reflexModel().at(t - 2)),
    }).toCsv(),
    'blinks.csv': spansOf([[fixations[22].endS, fixations[22].endS + 0.1]], { 'blink id': [1] }).toCsv(),
    'events.csv': new Events({ 'timestamp [ns]': stamps([2]), name: ['Flash onset'] }).toCsv(),
    'fixations.csv': spansOf(
      fixations.map(({ startS, endS }) => [startS, endS]),
      {
        'fixation id': fixations.map((_, i) => i + 1),
        'fixation x [px]': placed('x'),
        'fixation y [px]': placed('y'),
      },
    ).toCsv(),
  };
}
