import { Events } from '../../ts/table/index.js';
import { evenTimes, spansOf, stamps, streamOf, ZERO } from './eye-signals.js';
import { below } from './recordings.js';

/** Where each of eight fixations lies. They come every half second, and last 400 ms. */
const PLACES = { L: 400, R: 1200 };
export const HALVES = 'name,x,y,width,height\nleft,0,0,800,1200\nright,800,0,800,1200\n';

/** A Cloud recording of 4 s that looks left and right as the letters say, with a trial in each half and a blink. */
export function lookingRecording(id, letters) {
  const times = evenTimes(0, 4);
  const xs = [...letters].map((letter) => PLACES[letter]);
  const x = times.map((t) => xs[Math.floor(2 * t)]);
  const level = (value) => times.map(() => value);
  return {
    'info.json': `{"recording_id": "${id}", "start_time": ${ZERO}}`,
    'gaze.csv': streamOf(times, {
      'gaze x [px]': x,
      'gaze y [px]': level(600),
      'azimuth [deg]': x.map((px) => (px - 800) / 15.45),
      'elevation [deg]': level(0),
    }).toCsv(),
    'fixations.csv': spansOf(
      xs.map((_, i) => [i / 2, i / 2 + 0.4]),
      { 'fixation id': xs.map((_, i) => i + 1), 'fixation x [px]': xs, 'fixation y [px]': xs.map(() => 600) },
    ).toCsv(),
    'blinks.csv': spansOf([[0.4, 0.5]], { 'blink id': [1] }).toCsv(),
    'events.csv': new Events({
      'timestamp [ns]': stamps([0, 1.95, 2, 3.45]),
      name: ['show A', 'hide', 'show B', 'hide'],
    }).toCsv(),
  };
}

export const studyProject = () => ({
  ...below('project/ann', lookingRecording('id-a', 'LLLRLLLL')),
  ...below('project/bob', lookingRecording('id-b', 'RRLRRRRR')),
  ...below('project/cy', lookingRecording('id-c', 'LLRRLRLR')),
  'project/sections.csv':
    'section id,recording id,condition ,age\ns1,id-a,control,31\ns2,id-b,<b>test</b>,40\ns3,id-c,control,25\n',
  'areas.csv': HALVES,
});
