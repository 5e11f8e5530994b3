import { listCameras, openCamera, type Camera } from '../../../crt/capture/camera.js';
import { CAMERA_LOST } from '../../../crt/capture/live-frames.js';
import { measure } from '../../../crt/capture/measure.js';
import type { Roi } from '../../../media/picture/region.js';
import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { button, card, checkbox, choice, field, hint, row, warningList } from '../parts/controls.js';
import { fill, h } from '../parts/dom.js';
import { stage } from '../parts/player.js';
import { CameraGuide } from './camera-guide.js';
import { RoiPicker } from './roi-picker.js';
import { channelChoice, correctionBox, type SourceContext, type TraceSource } from './source.js';

const SIZES = ['640×480', '1280×720', '1920×1080'];
/** A measurement that nobody stops must not fill the memory. */
const LONGEST_S = 300;
const REDRAW_EVERY_S = 0.1;

/** The local date and time, as a file's name may hold them. */
const timeName = (now: Date): string =>
  new Date(now.getTime() - 60_000 * now.getTimezoneOffset())
    .toISOString()
    .slice(0, 19)
    .replace('T', '-')
    .replaceAll(':', '');

/** A camera's live picture, on which to choose the ROI and measure. */
export class CameraSource implements TraceSource {
  readonly element: HTMLElement;
  readonly #context: SourceContext;
  readonly #device = choice({}, () => this.#restart());
  readonly #size = choice(Object.fromEntries(SIZES.map((size) => [size, size])), () => this.#restart());
  readonly #channel = channelChoice();
  readonly #correct = correctionBox();
  readonly #record = checkbox('Keep the video', true);
  readonly #guide = new CameraGuide();
  readonly #starting: () => void;
  readonly #picture = h('div', { class: 'stack' });
  readonly #controls = h('fieldset');
  readonly #notes = h('div', { class: 'stack' });
  readonly #toggle = button('Start measuring', () => this.#startOrStop(), 'primary');
  #camera: Camera | undefined;
  #picker: RoiPicker | undefined;
  #stop: AbortController | undefined;

  /** `starting` is told of each new measurement as it begins. */
  constructor(context: SourceContext, starting: () => void) {
    [this.#context, this.#starting] = [context, starting];
    const help = hint(
      'Fill the picture with the limb, and start. The press is found by itself, unless you drag a box over the skin.',
    );
    this.element = card(
      'Camera',
      help,
      this.#picture,
      this.#guide.element,
      row(this.#toggle),
      this.#notes,
      this.#controls,
    );
  }

  get isMeasuring(): boolean {
    return this.#stop !== undefined;
  }

  /** Turns the chosen camera on. */
  async start(signal: AbortSignal): Promise<void> {
    this.close();
    const [width, height] = this.#size.value.split('×').map(Number);
    const camera = await openCamera({ deviceId: this.#device.value || undefined, width, height });
    const video = Object.assign(h('video', { 'aria-label': 'Live picture' }), {
      muted: true,
      playsInline: true,
      srcObject: camera.stream,
    });
    try {
      const [devices] = await Promise.all([listCameras(), video.play()]);
      signal.throwIfAborted();
      fill(this.#device, ...devices.map(({ deviceId, label }) => h('option', { value: deviceId }, label))).value =
        camera.deviceId;
    } catch (error) {
      await camera.close();
      throw error;
    }
    this.#camera = camera;
    camera.stream.getVideoTracks()[0].addEventListener('ended', () => this.#stop ?? this.#lose());
    this.#layOut(video);
    // A phone's picture turns with the phone.
    video.addEventListener('resize', () => this.#camera === camera && this.#layOut(video));
  }

  close(): void {
    void this.#camera?.close();
    this.#camera = undefined;
    this.#guide.close();
    this.#toggle.disabled = true;
  }

  #restart(): Promise<void> {
    return this.#context.activity.run('Starting the camera', ({ signal }) => this.start(signal));
  }

  #lose(): void {
    this.close();
    fill(this.#picture, row(button('Turn the camera on again', () => ((this.#device.value = ''), this.#restart()))));
    this.#context.activity.fail(new PhysiolensError('DEVICE_LOST', CAMERA_LOST));
  }

  #layOut(video: HTMLVideoElement): void {
    const size = { width: video.videoWidth, height: video.videoHeight };
    const picker = (this.#picker = new RoiPicker(size, () => undefined));
    this.#toggle.disabled = false;
    this.#guide.watch(
      video,
      () => picker.roi,
      (error) => this.#context.activity.fail(error),
    );
    fill(
      this.#picture,
      stage(size, video, picker.layer),
      hint(`${size.width}×${size.height} at ${Math.round(this.#camera?.frameRate ?? 0)} frames a second`),
    );
    fill(
      this.#controls,
      picker.fields,
      row(
        field('Camera', this.#device),
        field('Resolution', this.#size),
        field('Channel', this.#channel),
        this.#guide.pressField,
        this.#correct.element,
        this.#record.element,
      ),
    );
  }

  async #startOrStop(): Promise<void> {
    const [camera, picker, roi] = [this.#camera, this.#picker, this.#picker?.roi ?? 'auto'] as const;
    this.#stop?.abort();
    if (this.#stop || !camera || !picker) return;
    const stop = (this.#stop = new AbortController()).signal;
    const measuring = (on: boolean): void => {
      this.#controls.disabled = picker.layer.inert = on;
      this.#toggle.textContent = on ? 'Stop' : 'Start measuring';
      fill(this.#notes);
      this.#guide.time(on ? 0 : undefined);
    };
    measuring(true);
    this.#starting();
    await this.#context.activity.run(undefined, ({ signal }) =>
      this.#measure(camera, roi, stop, signal).catch((error: unknown) => {
        if (!signal.aborted) this.#context.analysis.clear();
        throw error;
      }),
    );
    this.#stop = undefined;
    measuring(false);
    if (this.#camera === camera && !camera.stream.active) this.#lose();
  }

  async #measure(camera: Camera, roi: Roi | 'auto', stop: AbortSignal, signal: AbortSignal): Promise<void> {
    const [{ analysis, measured }, channel, name] = [
      this.#context,
      this.#channel.value,
      `camera-${timeName(new Date())}`,
    ];
    const [times, values, warnings]: [number[], number[], Warning[]] = [[], [], []];
    let drawnAt = -Infinity;
    analysis.clear();
    const { traces, video } = await measure(camera, {
      ...{ roi, channel, stop, signal, durationS: LONGEST_S, record: this.#record.input.checked },
      correct: this.#correct.input.checked,
      onWarning: (warning) => warnings.push(warning) && fill(this.#notes, warningList(warnings)),
      onSample: (sample) => {
        times.push(sample.time);
        values.push(sample[channel]);
        if (sample.time - drawnAt < REDRAW_EVERY_S || signal.aborted) return;
        drawnAt = sample.time;
        this.#guide.time(sample.time);
        analysis.showLive(channel, times, values);
      },
    });
    signal.throwIfAborted();
    await measured(traces, { name, source: video?.blob });
  }
}
