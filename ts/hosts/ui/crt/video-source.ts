import { frameIndexAt } from '../../../crt/trace/followed.js';
import type { Roi } from '../../../media/picture/region.js';
import type { Clip } from '../../../media/video/clip.js';
import type { InWorker, PhysiolensWorker } from '../../worker/index.js';
import { button, card, field, hint, numberIn, numberInput, row } from '../parts/controls.js';
import { Player } from '../parts/player.js';
import { RoiPicker } from './roi-picker.js';
import { channelChoice, correctionBox, type SourceContext, type TraceSource } from './source.js';

/** A video on which to choose the ROI. The source owns the clip, which lives in `worker`. */
export function videoSource(
  worker: PhysiolensWorker,
  clip: InWorker<Clip>,
  name: string,
  { analysis, activity }: SourceContext,
): TraceSource {
  const player = new Player(clip, { failed: (error) => activity.fail(error) });
  const outdated = (): void => {
    activity.cancel();
    analysis.clear();
    measureRegion.disabled = !picker.roi;
  };
  const picker = new RoiPicker(clip, outdated);
  const channel = channelChoice(outdated);
  const correct = correctionBox(outdated);
  const fps = numberInput({ min: 0, placeholder: 'as stated' }, outdated);
  let followed: number | undefined;

  const measure = (roi: Roi | 'auto'): Promise<void> =>
    activity.run('Reading frames', async (task) => {
      player.pause();
      analysis.clear();
      followed = undefined;
      const options = { roi, channel: channel.value, correct: correct.input.checked, fps: numberIn(fps) };
      const traces = await worker.crt.tracesFromVideo(clip, { ...options, ...task });
      task.signal.throwIfAborted();
      await analysis.show({ name, traces, clip });
    });
  const measureRegion = button('Measure region', () => picker.roi && measure(picker.roi), 'primary');
  measureRegion.disabled = true;
  player.stage.append(picker.layer);
  void player.seek(0);

  return {
    element: card(
      'Video',
      hint('Drag a box over the skin that is pressed, or have it found.'),
      player.stage,
      player.transport,
      picker.fields,
      row(field('Channel', channel), field('Filmed at (fps)', fps), correct.element),
      row(
        measureRegion,
        button('Find automatically', () => measure('auto')),
      ),
    ),
    follow({ trace, result }) {
      if (trace.roi) picker.show(trace.roi);
      measureRegion.disabled = !picker.roi;
      if (result && result.fromTime !== followed)
        void player.seek(frameIndexAt(result, (followed = result.fromTime), clip.times));
    },
    close() {
      player.close();
      clip.close().catch(() => undefined);
    },
  };
}
