import type { Rgb } from '../../media/picture/mean.js';
import { UPRIGHT } from '../../media/picture/orientation.js';
import type { Picture } from '../../media/picture/picture.js';
import { regionOf, type Roi } from '../../media/picture/region.js';
import { invalidInput, type Warning } from '../../runtime/errors.js';
import { hasRoomAround, NOT_CORRECTED, recordFilm } from '../correction/record-film.js';
import { GrowingFilm } from '../film/growing-film.js';
import { framingOf } from '../film/miniature.js';
import { noPressSeen } from '../fit/automatic-window.js';
import type { FilmedRecording } from '../fit/fit.js';
import type { CheckedMeasureOptions } from './measure-options.js';
import { TraceRecorder } from './recorder.js';

/** Turns frames that come only once, as from a camera, into recordings. */
export class FrameRecorder {
  readonly #options: CheckedMeasureOptions;
  readonly #fixed: TraceRecorder;
  #film: GrowingFilm | undefined;
  #origin: number | undefined;

  constructor(options: CheckedMeasureOptions) {
    const { roi, correct = roi === 'auto' } = options;
    if (roi === 'auto' && !correct)
      throw invalidInput(
        'roi "auto" with correct: false reads the frames twice, so it needs a video. Use crt.fromVideo.',
      );
    this.#options = { ...options, correct };
    this.#fixed = new TraceRecorder({ ...options, roi: this.#fixedRoi });
  }

  get #fixedRoi(): Roi {
    return this.#options.roi === 'auto' ? 'all' : this.#options.roi;
  }

  /** Resolves to the ROI's means as they are, or with `'auto'` to the whole frame's. */
  async add(picture: Picture, time: number): Promise<Rgb> {
    const means = await this.#fixed.add(picture, UPRIGHT, time);
    if (this.#origin === undefined) {
      this.#origin = time;
      const { roi, correct, rescaleFactor } = this.#options;
      const given = roi === 'auto' ? undefined : regionOf(roi, picture, rescaleFactor);
      if (correct && (!given || hasRoomAround(given, picture))) {
        this.#film = new GrowingFilm(framingOf(picture, given, this.#options));
      }
    }
    await this.#film?.add(picture, time - this.#origin);
    return means;
  }

  /**
   * With the ROI given, one recording. With `'auto'`, one for each press, strongest first. Frames that show no press
   * cannot be had again, so they give the whole frame's trace, which refuses every fit.
   */
  async finish(warnings: readonly Warning[]): Promise<FilmedRecording[]> {
    const { roi, correct, signal, fromTime, toTime } = this.#options;
    const fixed = this.#fixed.finish(warnings);
    if (!correct) return [fixed];
    const corrected = this.#film ? await recordFilm(this.#film, roi, { warnings }, { signal, fromTime, toTime }) : [];
    if (corrected.length > 0) return corrected;
    if (roi === 'auto') {
      const refusal = noPressSeen('the frames');
      return [{ ...fixed, roi: undefined, presses: [], fitFilmed: () => Promise.reject(refusal) }];
    }
    return [{ ...fixed, warnings: [...warnings, NOT_CORRECTED] }];
  }
}
