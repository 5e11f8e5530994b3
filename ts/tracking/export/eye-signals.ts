// What goes into each eye-tracking file of a BIDS dataset: its samples, its columns and their descriptions.
import type { JsonObject } from '../../io/json.js';
import { EYE_ID, EYES } from '../../table/columns.js';
import { ANGLES, GAZE } from '../../table/gaze-angles.js';
import type { Stream } from '../../table/index.js';
import { IN_IMAGE, monocularGaze, ON_SURFACE, SIDES } from '../recording/model/cloud-columns.js';
import { textMember } from '../recording/model/info.js';
import type { Recording } from '../recording/model/recording.js';

export interface PhysioColumn {
  readonly name: string;
  readonly values: Float64Array;
  readonly about: JsonObject;
}

/** One file's worth. */
export interface Signal {
  readonly eye: string;
  /** The stream to whose rows the values belong. */
  readonly samples: Stream;
  readonly space: Space;
  readonly columns: readonly PhysioColumn[];
}

/** What a pair of coordinates refers to. */
interface Space {
  readonly columns: readonly string[];
  readonly what: string;
  readonly system: 'eye-in-head' | 'custom';
}

/** Eye states are computed from the same pictures as gaze, so any that is further away than this is another sample's. */
const MAX_PUPIL_DISTANCE_MS = 50;

const inScene = (columns: readonly string[]): Space => ({
  columns,
  what: "Gaze in the scene camera's picture",
  system: 'eye-in-head',
});

/** The first that a stream has counts. */
const GAZE_SPACES: readonly Space[] = [
  inScene(GAZE),
  { columns: ON_SURFACE.gaze.position, what: 'Gaze on the surface', system: 'custom' },
  { columns: IN_IMAGE.gaze.position, what: 'Gaze in the reference image', system: 'custom' },
];
const NORMALISED = inScene(['gaze x [norm]', 'gaze y [norm]']);

function coordinates(samples: Stream, { columns: [x, y], what }: Space): PhysioColumn[] {
  const Units = x.endsWith('[px]') ? 'pixel' : 'arbitrary';
  const [origin, way] = x.endsWith('[norm]') ? ['bottom', 'up'] : ['top', 'down'];
  const where = `${what}${Units === 'pixel' ? '' : ', which spans 0 to 1'}, from its ${origin} left corner`;
  const valuesOf = (name: string): Float64Array =>
    samples.has(name) ? samples.numbers(name) : new Float64Array(samples.length).fill(NaN);
  return [
    { name: 'x_coordinate', values: valuesOf(x), about: { Description: `${where} to the right`, Units } },
    { name: 'y_coordinate', values: valuesOf(y), about: { Description: `${where} ${way}ward`, Units } },
  ];
}

/** The columns of pupil diameters by side, in millimetres where possible; `both` where there is one for the two eyes. */
function sizeColumns(eyeStates: Stream | undefined): Map<string, string> {
  const named = (unit: string): [string, string][] =>
    [...SIDES, 'both']
      .map((side): [string, string] => [side, `pupil diameter ${side} [${unit}]`.replace('both ', '')])
      .filter(([, name]) => eyeStates?.has(name) && eyeStates.length > 0);
  return new Map(named(named('mm').length > 0 ? 'mm' : 'px'));
}

const pupilSize = (name: string, values: Float64Array, which: string, column: string): PhysioColumn => ({
  name,
  values,
  about: { Description: `Pupil diameter, ${which}`, Units: column.endsWith('[mm]') ? 'mm' : 'pixel' },
});

const CONFIDENCE = { Description: "The tracker's confidence, from 0 to 1" };

const extra = (samples: Stream, name: string, column: string, about: JsonObject): PhysioColumn[] =>
  samples.has(column) ? [{ name, values: samples.numbers(column), about }] : [];

/** The recording's main gaze, then each eye's own where it has them, with the pupils at their timestamps. */
export function gazeSignals(recording: Recording, gaze: Stream, eyeStates: Stream | undefined): Signal[] {
  const names = sizeColumns(eyeStates);
  const aligned = eyeStates
    ?.select([...names.values(), ...(eyeStates.has(EYE_ID) ? [EYE_ID] : [])])
    .interpolate(gaze.timestamps, { maxGapMs: MAX_PUPIL_DISTANCE_MS });
  const sizes = new Map([...names].map(([side, name]) => [side, aligned?.numbers(name)]));
  const pupil = (name: string, values: Float64Array | undefined, which: string): PhysioColumn[] =>
    values ? [pupilSize(name, values, which, [...names.values()][0])] : [];

  const onlySide = recording.format === 'pupil-core' && sizes.size === 1 ? [...sizes.keys()][0] : undefined;
  const eye =
    /left|right/i.exec(textMember(recording.info, 'gaze_mode') ?? '')?.[0].toLowerCase() ?? onlySide ?? 'cyclopean';
  const [left, right] = SIDES.map((side) => sizes.get(side));
  const mean = left && right ? left.map((size, row) => (size + right[row]) / 2) : sizes.get('both');
  const space = GAZE_SPACES.find(({ columns }) => gaze.has(columns[0])) ?? NORMALISED;
  const main = [
    ...coordinates(gaze, space),
    ...(eye === 'cyclopean'
      ? [
          ...pupil('pupil_size', mean, 'mean of both eyes; n/a where either is lost'),
          ...SIDES.flatMap((side) => pupil(`pupil_size_${side}`, sizes.get(side), `${side} eye`)),
        ]
      : pupil('pupil_size', sizes.get(eye), `${eye} eye`)),
    ...extra(gaze, 'azimuth', ANGLES[0], {
      Description: 'Direction of gaze from the scene camera, positive to the right',
      Units: 'deg',
    }),
    ...extra(gaze, 'elevation', ANGLES[1], {
      Description: 'Direction of gaze from the scene camera, positive upward',
      Units: 'deg',
    }),
    ...extra(gaze, 'worn', 'worn', {
      Description: 'Whether the glasses were worn',
      Levels: { 0: 'not worn', 1: 'worn' },
    }),
    ...extra(gaze, 'confidence', 'confidence', CONFIDENCE),
  ];
  const sides = SIDES.filter(
    (side) =>
      side !== eye && monocularGaze(side).every((name) => gaze.has(name) && !gaze.numbers(name).every(Number.isNaN)),
  );
  const monocular = sides.map((side) => {
    const own = inScene(monocularGaze(side));
    const columns = [...coordinates(gaze, own), ...pupil('pupil_size', sizes.get(side), `${side} eye`)];
    return { eye: side, samples: gaze, space: own, columns };
  });
  return [{ eye, samples: gaze, space, columns: main }, ...monocular];
}

/** For a recording without gaze: each eye's own samples, with the pupil's place in its camera as the coordinates. */
export function pupilSignals(eyeStates: Stream): Signal[] {
  const ids = eyeStates.has(EYE_ID) ? eyeStates.numbers(EYE_ID) : undefined;
  return [...sizeColumns(eyeStates)].map(([side, name]) => {
    const samples = ids ? eyeStates.filter((row) => EYES[ids[row]] === side) : eyeStates;
    const unit = samples.has(`pupil ${side} x [px]`) ? 'px' : 'norm';
    const space: Space = {
      columns: [`pupil ${side} x [${unit}]`, `pupil ${side} y [${unit}]`],
      what: "No gaze was recorded. The pupil's centre in the eye camera's picture",
      system: 'custom',
    };
    const columns = [
      ...coordinates(samples, space),
      pupilSize('pupil_size', samples.numbers(name), side === 'both' ? 'both eyes' : `${side} eye`, name),
      ...extra(samples, 'confidence', `confidence ${side}`, CONFIDENCE),
    ];
    return { eye: side === 'both' ? 'cyclopean' : side, samples, space, columns };
  });
}
