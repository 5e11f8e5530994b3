// The frames of a video that show a press, with the measured skin drawn on them.
import { findPresses } from '../../../crt/fit/each-press.js';
import type { CrtResult, Rejection } from '../../../crt/fit/result.js';
import { frameIndexAt, skinBoxesAt, timeOfFrame } from '../../../crt/trace/followed.js';
import type { Box } from '../../../crt/trace/recording.js';
import { restBefore } from '../../../crt/trace/recovery.js';
import { base64 } from '../../../io/base64.js';
import type { Clip } from '../../../media/video/clip.js';
import { paragraphs, sideBySide, stacked, type Block } from './blocks.js';

const ROI_COLOUR = '#ffe600';
const REFERENCE_COLOUR = '#00e0ff';

const GAP = 10;
const TALLEST = 380;
/** Enough pixels for print. */
const PIXELS_PER_UNIT = 2;

type Moment = readonly [label: string, time: number];

/** A hand is still on its way for a moment before it presses, and after it lifts. */
function momentsOf(measured: CrtResult | Rejection): Moment[] {
  const { times, intensities } = measured;
  const start = 'fromTime' in measured ? measured.fromTime : undefined;
  const press =
    measured.press ??
    findPresses(times, intensities).find(({ releaseTime }) => Math.abs(releaseTime - (start ?? releaseTime)) < 1);
  const end = press?.endTime ?? times[times.length - 1];
  if (!press) {
    const middle: Moment = start === undefined ? ['Halfway', (times[0] + end) / 2] : ['The start of the fit', start];
    return [['The beginning', times[0]], middle, ['The end', end]];
  }
  const { pressTime, releaseTime } = press;
  const during: Moment = ['During the press', Math.max(releaseTime - 1, ((pressTime ?? 0) + releaseTime) / 2)];
  const after: Moment = ['After the release', Math.max(releaseTime + 0.4, start ?? 0)];
  if (pressTime === null) return [during, after, ['The end', end]];
  return [['Before the press', restBefore(times, intensities.g, pressTime).time - 0.25], during, after];
}

interface Place {
  readonly left: number;
  readonly width: number;
  readonly rescaleFactor?: number;
}

export async function keyFrames(measured: CrtResult | Rejection, clip: Clip, place: Place): Promise<Block> {
  const { left, width, rescaleFactor } = place;
  const moments = momentsOf(measured);
  const room = (width - GAP * (moments.length - 1)) / moments.length;
  const scale = Math.min(room / clip.width, TALLEST / clip.height);
  const [shownWidth, shownHeight] = [clip.width, clip.height].map((side) => Math.round(side * scale));
  const rectangle = (box: Box, paint: string): string => {
    const [x, y, across, down] = box.map((length) => (length * scale).toFixed(1));
    return `<rect x="${x}" y="${y}" width="${across}" height="${down}" ${paint}/>`;
  };

  const panels: Block[] = [];
  for (const [label, wanted] of moments) {
    const index = frameIndexAt(measured, wanted, clip.times);
    const time = timeOfFrame(measured, index, clip.times);
    const frame = await clip.frame(index);
    const shrunk =
      PIXELS_PER_UNIT * scale < 1
        ? await frame.resize(PIXELS_PER_UNIT * shownWidth, PIXELS_PER_UNIT * shownHeight)
        : frame;
    const href = `data:image/jpeg;base64,${base64(await shrunk.encode('jpeg'))}`;
    const { roi, reference } = skinBoxesAt(measured, time, clip, rescaleFactor);
    const content = [
      `<image width="${shownWidth}" height="${shownHeight}" preserveAspectRatio="none" href="${href}"/>`,
      ...reference.map((box) => rectangle(box, `fill="${REFERENCE_COLOUR}" fill-opacity="0.3"`)),
      roi ? rectangle(roi, 'fill="none" stroke="black" stroke-width="3.5"') : '',
      roi ? rectangle(roi, `fill="none" stroke="${ROI_COLOUR}" stroke-width="1.5"`) : '',
    ].join('');
    const picture: Block = {
      height: shownHeight,
      draw: (x, y) => `<svg x="${x + left}" y="${y}" width="${shownWidth}" height="${shownHeight}">${content}</svg>`,
    };
    panels.push(stacked([picture, paragraphs([`${label}, ${time.toFixed(2)} s`], { left, width: room })], 4));
  }
  const key = measured.tracking
    ? 'The yellow box is the ROI, as it was followed. The light was read from the unpressed skin that is tinted blue.'
    : 'The yellow box is the ROI.';
  return stacked([sideBySide(panels, room + GAP), paragraphs(measured.roi ? [key] : [], { left, width })], 2);
}
