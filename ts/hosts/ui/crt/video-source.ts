import type { Clip } from '../../../media/video/clip.js';
import type { InWorker, PhysiolensWorker } from '../../worker/index.js';
import { button, card, field, hint, numberIn, numberInput, row, showNumber } from '../parts/controls.js';
import { AUTOMATIC, type VideoInputs } from './entry.js';
import { FollowedPlayer } from './followed-player.js';
import { RoiPicker } from './roi-picker.js';
import { channelChoice, correctionBox, type SourceContext, type TraceSource } from './source.js';

/** A video on which to choose the ROI. The source owns the clip, which lives in `worker`. */
export function videoSource(
  worker: PhysiolensWorker,
  clip: InWorker<Clip>,
  { analysis, activity, measured }: SourceContext,
  earlier = AUTOMATIC,
): TraceSource {
  const followed = new FollowedPlayer(clip, (error) => activity.fail(error));
  const { player } = followed;
  const outdated = (): void => {
    activity.cancel();
    analysis.clear();
    measureRegion.disabled = !picker.roi;
  };
  const picker = new RoiPicker(clip, outdated);
  const [channel, correct] = [channelChoice(outdated), correctionBox(outdated)];
  const fps = numberInput({ min: 0, placeholder: 'as stated' }, outdated);
  channel.value = earlier.channel;
  correct.input.checked = earlier.correct !== false;
  showNumber(fps, earlier.fps);

  const measure = (roi: VideoInputs['roi']): Promise<void> =>
    activity.run('Reading frames', async (task) => {
      player.pause();
      analysis.clear();
      const video = { roi, channel: channel.value, correct: correct.input.checked, fps: numberIn(fps) };
      const traces = await worker.crt.tracesFromVideo(clip, { ...video, ...task });
      task.signal.throwIfAborted();
      await measured(traces, { video });
    });
  const measureRegion = button('Measure region', () => picker.roi && measure(picker.roi), 'primary');
  measureRegion.disabled = true;
  player.stage.append(picker.layer);

  return {
    element: card(
      'Video',
      hint('Drag a box over the skin that is pressed, or have it found.'),
      player.stage,
      followed.element,
      picker.fields,
      row(field('Channel', channel), field('Filmed at (fps)', fps), correct.element),
      row(
        measureRegion,
        button('Find automatically', () => measure('auto')),
      ),
    ),
    follow(outcome) {
      if (outcome?.trace.roi) picker.show(outcome.trace.roi);
      picker.layer.classList.toggle('followed', outcome !== undefined);
      measureRegion.disabled = !picker.roi;
      followed.follow(outcome);
    },
    press: (event) => player.press(event),
    close: () => followed.close(),
  };
}

/** What a camera filmed. It is only played, since its trace was measured before the frames were compressed. */
export function filmedSource(clip: InWorker<Clip>, { activity }: SourceContext): TraceSource {
  const followed = new FollowedPlayer(clip, (error) => activity.fail(error));
  return {
    element: card('Video', followed.player.stage, followed.element),
    follow: (outcome) => followed.follow(outcome),
    press: (event) => followed.player.press(event),
    close: () => followed.close(),
  };
}
