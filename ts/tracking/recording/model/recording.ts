import type { JsonObject } from '../../../io/json.js';
import type { Folder } from '../../../io/tree/index.js';
import type { CameraModel } from '../../../numeric/camera-model.js';
import { asyncDispose } from '../../../runtime/dispose.js';
import { describeValue, invalidInput, PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { nearestName } from '../../../runtime/nearest-name.js';
import { boolean, oneOf, positiveNumber, readOptions, wholeNumber } from '../../../runtime/options.js';
import { taskRules, type TaskOptions } from '../../../runtime/tasks/task.js';
import { clockSpans } from '../../../table/clock-spans.js';
import { concatStreamsRules } from '../../../table/concat-streams.js';
import {
  concatEvents,
  concatStreams,
  type ClockSpan,
  type ConcatStreamsOptions,
  type Events,
  type Stream,
  type WindowAverageOptions,
} from '../../../table/index.js';
import { streamArgument } from '../../../table/stream.js';
import { names } from '../../../table/table.js';
import { mayBeOffClock, onClocks } from '../clock/align.js';
import { recordingEditsRule, type RecordingEdits } from '../edits/edits.js';
import { cached } from './cache.js';
import {
  EVENT_NAMES,
  STREAM_NAMES,
  type ContentName,
  type EventsName,
  type Loader,
  type Loaders,
  type LoadOptions,
  type RecordingContents,
  type RecordingDevice,
  type RecordingExporter,
  type RecordingFormat,
  type StreamName,
} from './contents.js';
import { editedContents } from './edited.js';
import { ifReadable } from './if-readable.js';
import { contentsOnClock } from './narrow.js';
import { openVideo, savedFrames, type RecordingVideo } from './recording-video.js';
import { frameStream, gazeAtFrames, type VideoFiles } from './video-files.js';

export interface RecordingVideoOptions extends TaskOptions {
  /** As for `video.open`: `false` is for showing frames, not for measuring them. Default: true. */
  exact?: boolean;
}

export interface EyeVideoOptions extends RecordingVideoOptions {
  /** Which of Pupil Core's two eye cameras: 0 is the right eye. Default: the first that has a video. */
  eye?: 0 | 1;
}

export interface SyncOptions extends WindowAverageOptions, TaskOptions {
  /** A gaze stream to use in place of the recording's own, such as one with its blinks filled. */
  gaze?: Stream;
}

const loadRules = { ...taskRules, columns: names };
const videoRules = { ...taskRules, exact: boolean };

/** PyNeon's names, and singular forms. */
const plainName = (name: string): string => name.toLowerCase().replace(/^3d|[-_ ]|s$/g, '');

/** A Neon, Pupil Invisible or Pupil Core recording. Each part is loaded when it is first asked for, and then kept. */
export class Recording {
  /** The path, URL or folder name. */
  readonly name: string;
  readonly format: RecordingFormat;
  readonly device: RecordingDevice;
  /** The program that exported the folder; `undefined` for a recording as the device or Pupil Cloud gives it. */
  readonly exportedBy: RecordingExporter | undefined;
  /** The recording's own id, where it states one. */
  readonly id: string | undefined;
  /** The whole of `info.json`, or of Pupil Core's equivalent. Integers that a double cannot hold are `bigint`. */
  readonly info: JsonObject;
  /** In nanoseconds since the Unix epoch. Each stream starts a little later. */
  readonly startTime: bigint;
  /** As the recording states it. */
  readonly durationS: number | undefined;
  /** The wearer's name. */
  readonly wearer: string | undefined;
  /** The version of the vendor's format, such as `'2.5'`. */
  readonly dataFormatVersion: string | undefined;
  /** What the recording holds, by the names of the methods that load it. */
  readonly contents: readonly ContentName[];
  /** From opening it. Each table and video has its own. */
  readonly warnings: readonly Warning[];
  /** The edits that were applied to it, if any. */
  readonly edits: RecordingEdits | undefined;
  /** @internal */
  readonly folder: Folder;
  /** @internal */
  readonly loaders: Loaders;

  readonly #found: RecordingContents;
  /** The recording that this is an edited form of, whose cache holds the tables as they were. */
  readonly #original: Recording | undefined;
  readonly #cache = new Map<string, Loader<unknown>>();
  readonly #videos: Promise<RecordingVideo>[] = [];

  /** @internal */
  constructor(folder: Folder, found: RecordingContents, original?: Recording) {
    const { loaders } = found;
    this.#original = original;
    this.#found = found;
    this.folder = folder;
    this.loaders = loaders;
    this.name = found.name ?? folder.name;
    this.format = found.format;
    this.device = found.device;
    this.exportedBy = found.exportedBy;
    this.id = found.id;
    this.info = found.info;
    this.startTime = found.startTime;
    this.durationS = found.durationS;
    this.wearer = found.wearer;
    this.dataFormatVersion = found.dataFormatVersion;
    this.warnings = found.warnings;
    this.edits = found.edits;
    const videos = { sceneFrames: loaders.scene, sceneVideo: found.hasSceneVideo, eyeVideo: loaders.eyes };
    this.contents = [
      ...[...STREAM_NAMES, ...EVENT_NAMES, 'camera' as const].filter((name) => loaders[name]),
      ...(Object.keys(videos) as (keyof typeof videos)[]).filter((name) => videos[name]),
    ];
  }

  /** The start time, to the millisecond. */
  get startDate(): Date {
    return new Date(Number(this.startTime / 1_000_000n));
  }

  /** Whether the recording holds this. Loading what it does not hold is a `NOT_FOUND` error. */
  has(name: ContentName): boolean {
    return this.contents.includes(name);
  }

  /** Gaze in scene pixels and degrees, with the ids of fixations and blinks. */
  gaze(options?: LoadOptions): Promise<Stream> {
    return this.#table('gaze', this.loaders.gaze, options);
  }

  /** Rotation speed, acceleration and orientation. */
  imu(options?: LoadOptions): Promise<Stream> {
    return this.#table('imu', this.loaders.imu, options);
  }

  /** Pupil diameters, eyeball centres, optical axes and eyelids. */
  eyeStates(options?: LoadOptions): Promise<Stream> {
    return this.#table('eyeStates', this.loaders.eyeStates, options);
  }

  /** Blinks, as the device or Pupil Cloud detected them. */
  blinks(options?: LoadOptions): Promise<Events> {
    return this.#table('blinks', this.loaders.blinks, options);
  }

  /** Fixations, with their mean position. */
  fixations(options?: LoadOptions): Promise<Events> {
    return this.#table('fixations', this.loaders.fixations, options);
  }

  /** Saccades, with their amplitude and velocity. */
  saccades(options?: LoadOptions): Promise<Events> {
    return this.#table('saccades', this.loaders.saccades, options);
  }

  /** Named messages, such as `recording.begin`. */
  events(options?: LoadOptions): Promise<Events> {
    return this.#table('events', this.loaders.events, options);
  }

  /** The scene camera's lens model. */
  camera(): Promise<CameraModel> {
    return this.#load('camera', this.loaders.camera, {});
  }

  /** The `timestamp [ns]` and `frame index` of each scene frame. It needs no video; with one, its rows are that video's frames. */
  sceneFrames(options?: TaskOptions): Promise<Stream> {
    const { scene } = this.loaders;
    return this.#load('sceneFrames', scene && (async (task) => this.#frames(await scene(task), task)), options);
  }

  /** The scene video, with all its parts as one clip. It stays open until it or the recording is closed. */
  async sceneVideo(options?: RecordingVideoOptions): Promise<RecordingVideo> {
    const checked = readOptions('sceneVideo', options, videoRules);
    return this.#video('sceneVideo', this.has('sceneVideo') ? this.loaders.scene : undefined, checked);
  }

  /** The eye video, with all its parts as one clip. Neon's shows both eyes side by side. */
  async eyeVideo(options?: EyeVideoOptions): Promise<RecordingVideo> {
    const { eyes = [] } = this.loaders;
    const rules = { ...videoRules, eye: oneOf(0, 1) };
    const { eye = eyes.findIndex(Boolean), ...task } = readOptions<EyeVideoOptions>('eyeVideo', options, rules);
    return this.#video(eyes.length > 0 ? `eyeVideo ${eye}` : 'eyeVideo', eyes.at(eye), task);
  }

  /**
   * The stretches between the jumps of the clock, in the order in which they were recorded: one, unless the clock was
   * set during the recording. They are those of the gaze, or else of the first other stream that has samples.
   */
  async clocks(options?: TaskOptions): Promise<ClockSpan[]> {
    const task = readOptions('clocks', options, taskRules);
    for (const name of (['gaze', 'eyeStates', 'imu'] as const).filter((one) => this.has(one))) {
      const spans = clockSpans(await this.#load(name, this.loaders[name], task));
      if (spans.length > 0) return spans;
    }
    return this.loaders.scene ? clockSpans(frameStream((await this.loaders.scene(task)).parts, [])) : [];
  }

  /** One of the stretches that `clocks` lists, as a recording of its own. Its frames count from 0. */
  async onClock(index: number, options?: TaskOptions): Promise<Recording> {
    wholeNumber(index, 'The clock');
    const spans = await this.clocks(options);
    if (index >= Math.max(spans.length, 1)) {
      const there = spans.length > 1 ? `Its stretches are 0 to ${spans.length - 1}` : 'Its clock never jumps';
      throw new PhysiolensError('NOT_FOUND', `${this.name} has no clock ${index}. ${there}.`);
    }
    if (spans.length < 2) return this;
    return new Recording(this.folder, contentsOnClock(this.#found, this.#tableLoaders(), spans, index));
  }

  /** The recording with changed events, a part to analyse or a gaze offset, as a recording of its own. No file changes. */
  withEdits(edits: RecordingEdits): Recording {
    const checked = recordingEditsRule(edits, 'edits');
    if (this.edits) throw invalidInput(`${this.name} has edits already. Give all of them at once.`);
    return new Recording(this.folder, editedContents(this.#found, this.#tableLoaders(), checked), this);
  }

  /** Streams side by side, interpolated to even timestamps over the time that they share. `'all'` leaves out empty ones. */
  async concatStreams(
    streams: 'all' | StreamName | readonly StreamName[] = 'all',
    options?: ConcatStreamsOptions & TaskOptions,
  ): Promise<Stream> {
    const { signal, onProgress, ...rest } = readOptions('concatStreams', options, {
      ...concatStreamsRules,
      ...taskRules,
    });
    const chosen = this.#chosen(streams, STREAM_NAMES);
    const loaded: Stream[] = [];
    for (const name of chosen) {
      const stream = await this[name]({ signal, onProgress });
      // Pupil Core's gaze has a confidence too, and each eye's stays in a column of its own.
      const clashes = this.format === 'pupil-core' && name === 'eyeStates' && chosen.includes('gaze');
      loaded.push(clashes && stream.has('confidence') ? stream.drop('confidence') : stream);
    }
    return concatStreams(
      streams === 'all' && loaded.some(({ length }) => length > 0) ? loaded.filter(({ length }) => length > 0) : loaded,
      rest,
    );
  }

  /** Events in one table, with a column `type`. A message's own columns become `message name` and `message type`. */
  async concatEvents(
    events: 'all' | EventsName | readonly EventsName[] = 'all',
    options?: TaskOptions,
  ): Promise<Events> {
    const loaded: Events[] = [];
    for (const name of this.#chosen(events, EVENT_NAMES)) loaded.push(await this[name](options));
    return concatEvents(loaded);
  }

  /** Gaze averaged over a window around each scene frame: one row for each frame, with its `frame index`. */
  async syncGazeToVideo(options?: SyncOptions): Promise<Stream> {
    const rules = { ...taskRules, windowMs: positiveNumber, gaze: streamArgument };
    const { windowMs, gaze, ...task } = readOptions<SyncOptions>('syncGazeToVideo', options, rules);
    const frames = await this.sceneFrames(task);
    return gazeAtFrames(gaze ?? (await this.gaze(task)), frames, windowMs);
  }

  /** Closes the videos and forgets what was loaded. Tables that you hold stay valid, and loading again is allowed. */
  async close(): Promise<void> {
    this.#cache.clear();
    if (this.#original) this.#original.#cache.clear();
    await Promise.all(
      this.#videos.splice(0).map((opening) =>
        opening.then(
          (video) => video.close(),
          () => undefined,
        ),
      ),
    );
  }

  /** The same as `close`. */
  [asyncDispose](): Promise<void> {
    return this.close();
  }

  #tableLoaders(): Loaders {
    const tables = [...STREAM_NAMES, ...EVENT_NAMES].filter((name) => this.has(name));
    const whole = tables.map((name) => [
      name,
      ({ signal, onProgress }: TaskOptions) => this[name]({ signal, onProgress }),
    ]);
    return Object.fromEntries(whole) as Loaders;
  }

  async #load<T>(key: string, loader: Loader<T> | undefined, options: TaskOptions | undefined): Promise<T> {
    const task = readOptions(key, options, taskRules);
    if (!loader)
      throw new PhysiolensError(
        'NOT_FOUND',
        `${this.name} has no ${key}. It has: ${this.contents.join(', ') || 'nothing'}.`,
      );
    const load = (this.#cache.get(key) as Loader<T> | undefined) ?? cached(loader);
    this.#cache.set(key, load);
    return load(task);
  }

  async #table<T extends Stream | Events>(
    name: string,
    loader: Loader<T> | undefined,
    options: LoadOptions | undefined,
  ): Promise<T> {
    const { columns: asked, ...task } = readOptions<LoadOptions>(name, options, loadRules);
    const columns = asked === undefined ? undefined : [asked].flat();
    // A table that is loaded whole already is not read again.
    const whole = !columns || !loader || this.#cache.has(`${name} on its clocks`);
    const key = whole ? name : JSON.stringify([name, columns]);
    const table = await this.#load(key, whole ? loader : (own) => loader({ ...own, columns }), task);
    const placed = await this.#load(`${key} on its clocks`, (own) => this.#onClocks(table, own), {
      signal: task.signal,
    });
    return columns ? (placed.select(columns) as T) : placed;
  }

  /** Only a table that shows a sign of a jump needs another loaded. */
  async #onClocks<T extends Stream | Events>(table: T, task: TaskOptions): Promise<T> {
    if (!mayBeOffClock(table, this)) return table;
    const warnings: Warning[] = [];
    const spans = await ifReadable(this.clocks(task), 'Jumps of the clock may go unseen.', warnings);
    return onClocks(table, spans ?? []).withColumns({}, { warnings }) as T;
  }

  async #video(
    name: string,
    files: Loader<VideoFiles> | undefined,
    options: RecordingVideoOptions,
  ): Promise<RecordingVideo> {
    const { exact, ...loading } = options;
    const key = exact === false && files ? `${name} for showing` : name;
    const open = async (load: Loader<VideoFiles>, task: TaskOptions): Promise<RecordingVideo> => {
      const found = await load({ signal: task.signal });
      const warnings = [...found.warnings];
      const calibrated = name === 'sceneVideo' && this.has('camera');
      const camera = calibrated
        ? await ifReadable(this.camera(), 'The video has no camera model.', warnings)
        : undefined;
      const opening = { ...task, exact };
      return openVideo({ ...found, warnings }, camera, opening);
    };
    const video = await this.#load(
      key,
      files && ((task) => this.#videos[this.#videos.push(open(files, task)) - 1]),
      loading,
    );
    if (!video.closed) return video;
    this.#cache.delete(key);
    return this.#video(name, files, options);
  }

  async #frames(files: VideoFiles, task: TaskOptions): Promise<Stream> {
    const warnings = [...files.warnings];
    // A device lists more frames than it saved, so only the videos can say which index a timestamp has.
    const saved =
      !files.exact && this.has('sceneVideo')
        ? await ifReadable(savedFrames(files, task, warnings), 'Frames are counted by their timestamps.', warnings)
        : undefined;
    return this.#onClocks(frameStream(saved ?? files.parts, warnings), { signal: task.signal });
  }

  #chosen<Name extends ContentName>(asked: string | readonly string[], known: readonly Name[]): Name[] {
    if (asked === 'all')
      return known.some((name) => this.has(name)) ? known.filter((name) => this.has(name)) : [known[0]];
    const chosen = names(asked, 'The names').map((name) => {
      const match = known.find((one) => plainName(one) === plainName(name));
      if (match) return match;
      throw invalidInput(
        `${describeValue(name)} is not one of ${known.join(', ')}. Did you mean "${nearestName(name, known) ?? ''}"?`,
      );
    });
    if (chosen.length === 0) throw invalidInput(`Name at least one of ${known.join(', ')}.`);
    return [...new Set(chosen)];
  }
}
