import type { Folder } from '../../../io/tree/index.js';
import type { CameraModel } from '../../../numeric/camera-model.js';
import { eulerAngles } from '../../../numeric/rotation.js';
import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import type { TaskOptions } from '../../../runtime/tasks/task.js';
import { clockSpans } from '../../../table/clock-spans.js';
import { QUATERNION } from '../../../table/columns.js';
import { ANGLES, linearAngles, UNCALIBRATED } from '../../../table/gaze-angles.js';
import { Events, Stream, type StreamOptions } from '../../../table/index.js';
import { onClocks } from '../clock/align.js';
import { checkEvents } from '../clock/events.js';
import { checkSamples } from '../clock/samples.js';
import { neonTiming } from '../clock/timing.js';
import { cached } from '../model/cache.js';
import { readCalibration } from '../model/camera-files.js';
import { blankLostPupils, EULER, FIXATION, inCloudOrder } from '../model/cloud-columns.js';
import { withEventIds } from '../model/cloud-tables.js';
import { present, type Loader, type Loaders, type RecordingContents, type StreamName } from '../model/contents.js';
import { ifReadable } from '../model/if-readable.js';
import { DEVICES, readJsonObject, textMember, type NeonInfo } from '../model/info.js';
import { correctFixations, readIntervals, readMessages } from './events.js';
import { readGaze } from './gaze.js';
import { missingParts, partStems } from './parts.js';
import { NativeReader, type Columns } from './records.js';
import { EYE_CAMERA, nativeVideo, SCENE_CAMERA } from './videos.js';

const { width, height, rates } = DEVICES.Neon;
/** The warnings about events which mean that the gaze lacks some of their ids. */
const EVENTS_LOST = ['TRUNCATED_FILE', 'PART_MISSING', 'DAMAGED_RECORDS'];

/** A stream's parts. Pupil Cloud adds one file at 200 Hz for the whole recording, which is better than they are. */
async function stemsOf(folder: Folder, stream: string): Promise<string[]> {
  const whole = (await folder.find(`${stream}_200hz.raw`)) && (await folder.find(`${stream}_200hz.time`));
  return whole ? [`${stream}_200hz`] : partStems(folder, stream, ['raw', 'time']);
}

function addEulerAngles(imu: Columns): Columns {
  const parts = QUATERNION.map((name) => imu.get(name));
  if (!parts.every((part) => part instanceof Float64Array)) return imu;
  const { roll, pitch, yaw } = eulerAngles(parts);
  return imu.set(EULER[0], roll).set(EULER[1], pitch).set(EULER[2], yaw);
}

function addFixationAngles(fixations: Columns, camera: CameraModel | undefined, warnings: Warning[]): void {
  const [x, y] = FIXATION.map((name) => fixations.get(name));
  if (!(x instanceof Float64Array && y instanceof Float64Array)) return;
  const { azimuth, elevation } = camera?.angles({ x, y }) ?? linearAngles({ x, y });
  fixations.set(ANGLES[0], azimuth).set(ANGLES[1], elevation);
  if (!camera) warnings.push(UNCALIBRATED);
}

/** How to load a native recording's tables. With `only`, the stream of that part is read from it alone. */
export async function nativeLoaders(folder: Folder, info: NeonInfo | undefined, only?: string): Promise<Loaders> {
  const streams = ['gaze', 'imu', 'extimu', 'eye_state', 'blinks', 'fixations'];
  const alone = (stream: string): boolean => new RegExp(`^${stream}( ps|_200hz)`, 'i').test(only ?? '');
  const found = await Promise.all(
    streams.map(async (stream) => (only && alone(stream) ? [only] : stemsOf(folder, stream))),
  );
  const [gazeStems, imuStems, oldImuStems, eyeStems, blinkStems, fixationStems] = found;
  const [calibration, names, nameTimes] = await Promise.all(
    ['calibration.bin', 'event.txt', 'event.time'].map((file) => folder.find(file)),
  );
  const camera = calibration && cached(() => readCalibration(calibration, { width, height }));
  const lensFor = (reader: NativeReader): Promise<CameraModel | undefined> =>
    ifReadable(camera?.({}), 'It was not used.', reader.warnings);
  const optionsOf = ({ warnings }: NativeReader): StreamOptions => ({
    metadata: info?.id ? { recordingId: info.id } : {},
    warnings,
    copy: false,
  });

  const loader = <T>(stems: readonly string[], read: (reader: NativeReader) => Promise<T>): Loader<T> | undefined => {
    if (stems.length === 0) return undefined;
    return (task: TaskOptions) => {
      const reader = new NativeReader(folder, task);
      if (!only) reader.warnings.push(...missingParts(folder, stems));
      return read(reader);
    };
  };
  const stream = (name: StreamName, read: Columns, reader: NativeReader, lens?: CameraModel): Stream => {
    const { columns, warnings } = checkSamples(read, `${name} in ${folder.name}`, neonTiming(info?.durationS));
    reader.warnings.push(...warnings);
    blankLostPupils(columns);
    return new Stream(inCloudOrder(columns, name), { ...optionsOf(reader), nominalRateHz: rates[name], camera: lens });
  };
  const intervals = (name: 'blinks' | 'fixations' | 'saccades', stems: readonly string[]): Loader<Events> | undefined =>
    loader(stems, async (reader) => {
      const columns = await readIntervals(reader, name, stems);
      if (name === 'fixations') {
        correctFixations(columns, info?.info, reader.warnings);
        addFixationAngles(columns, await lensFor(reader), reader.warnings);
      }
      return new Events(inCloudOrder(columns, name), optionsOf(reader));
    });
  const [blinks, fixations] = [intervals('blinks', blinkStems), intervals('fixations', fixationStems)];

  const gaze = loader(gazeStems, async (reader) => {
    const [columns, lens] = [await readGaze(reader, gazeStems), await lensFor(reader)];
    let derived = stream('gaze', columns, reader, lens).computeAzimuthAndElevation();
    for (const [column, load] of [
      ['fixation id', fixations],
      ['blink id', blinks],
    ] as const) {
      const warnings: Warning[] = [];
      const events = await ifReadable(
        load?.({ signal: reader.task.signal }),
        `The column "${column}" is empty.`,
        warnings,
      );
      warnings.push(...(events?.warnings ?? []).filter(({ code }) => EVENTS_LOST.includes(code)));
      const annotated = events && derived.select([]).annotateEvents(onClocks(events, clockSpans(derived)), { column });
      const ids = annotated?.column(column) ?? new Float64Array(derived.length).fill(NaN);
      derived = derived.withColumns({ [column]: ids }, { warnings, copy: false });
    }
    const { columns: all, options } = derived.toData();
    return new Stream(inCloudOrder(all, 'gaze'), { ...options, camera: lens, copy: false });
  });
  const imuForm = imuStems.length > 0 && !alone('extimu') ? 'imu' : 'extimu';
  const imuParts = imuForm === 'imu' ? imuStems : oldImuStems;
  return present({
    gaze,
    imu: loader(imuParts, async (reader) =>
      stream('imu', addEulerAngles(await reader.join(imuParts, (stem) => reader.timed(imuForm, stem))), reader),
    ),
    eyeStates: loader(eyeStems, async (reader) =>
      stream('eyeStates', await reader.join(eyeStems, (stem) => reader.timed('eye_state', stem)), reader),
    ),
    blinks,
    fixations,
    saccades: intervals('saccades', fixationStems),
    events:
      names &&
      nameTimes &&
      loader(['event'], async (reader) => {
        const { columns, warnings } = checkEvents(await readMessages(reader, names), names.name, (row) => row + 1);
        reader.warnings.push(...warnings);
        return withEventIds(new Events(columns, optionsOf(reader)));
      }),
    camera,
  });
}

export async function nativeContents(folder: Folder, info: NeonInfo): Promise<RecordingContents> {
  if (info.device === 'Pupil Invisible') {
    throw new PhysiolensError(
      'UNSUPPORTED_FORMAT',
      `${folder.name} is a native Pupil Invisible recording. Download it from Pupil Cloud as CSV files.`,
    );
  }
  const [loaders, scene, eye, wearerFile] = await Promise.all([
    nativeLoaders(folder, info),
    nativeVideo(folder, SCENE_CAMERA, neonTiming(info.durationS)),
    nativeVideo(folder, EYE_CAMERA, neonTiming(info.durationS)),
    folder.find('wearer.json'),
  ]);
  const warnings = [...info.warnings];
  const wearer = await ifReadable(wearerFile && readJsonObject(wearerFile), "The wearer's name is unknown.", warnings);
  return {
    ...info,
    format: 'native',
    wearer: info.wearer ?? textMember(wearer?.object, 'name'),
    warnings,
    hasSceneVideo: scene?.hasFiles ?? false,
    loaders: present({ ...loaders, scene: scene?.load, eyes: eye?.hasFiles ? [eye.load] : undefined }),
  };
}
