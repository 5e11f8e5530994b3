import { positiveNumber, readOptions } from '../../../runtime/options.js';
import { HOMOGRAPHY_METHOD_VALUES } from '../../../runtime/wasm/records/homography.js';
import { definitionRules, type DefinitionOptions } from '../../../tracking/surface/define-layout.js';
import { mapRecordingRules, type MapRecordingOptions } from '../../../tracking/surface/map-recording.js';
import { checkedAsUsage, UsageError, type Arguments, type Flag } from '../shell/arguments.js';

export const SURFACE_FLAGS: Readonly<Record<string, Flag>> = {
  layout: {
    value: 'FILE',
    help: "CSV or JSON: marker name, size, center x, center y; a bright screen's four corners; or Pupil Core's surface definitions",
  },
  define: { help: 'Work the layout out from the markers in the video, and write it as layout.csv' },
  picture: { value: 'FILE|DIR', help: 'A PNG or JPEG to find with no markers, or a folder of them' },
  out: { value: 'DIR', help: 'Where to write; with several surfaces, each gets a folder in it' },
  overwrite: { help: 'Replace files that are already there' },
  surface: { value: 'NAME', help: 'Take only this surface of a layout that has several' },
  aois: { value: 'FILE', help: 'Areas of interest to draw on the plots' },
  'coordinate-system': { value: 'opencv|psychopy', help: "The layout's y points down (default) or up" },
  'surface-size': {
    value: 'W,H',
    help: "The surface's size in the layout's units; --draw-only then writes screen.png too",
  },
  corners: {
    value: 'X,Y,…',
    help: "For --define: the surface's four corners in scene pixels, from the top left clockwise",
  },
  'corners-frame': { value: 'N', help: 'The frame in which those were read (default: the first with markers)' },
  'marker-size': { value: 'N', help: "For --define, in place of --surface-size: the side of a marker's black square" },
  'measured-marker': { value: 'NAME', help: 'The marker that was measured (default: the one of median size)' },
  markers: {
    value: 'NAME,…',
    help: 'For --define: the markers on the surface, such as 36h11_0 (default: all on one plane)',
  },
  family: { value: 'NAME,…', help: 'For --define: the marker families to seek (default 36h11)' },
  'draw-only': { help: 'Take no recording; write the layout as pictures, and its markers as sheets to print' },
  'print-size': { value: 'MM', help: 'The side of the printed markers (default 50)' },
  step: { value: 'N', help: 'Search every Nth frame' },
  'from-time': { value: 'S', help: 'Start so many seconds into the video' },
  'to-time': { value: 'S', help: 'End there' },
  'min-contrast': {
    value: 'N',
    help: "The grey levels between a marker's black and white (default 20, less in dim scenes)",
  },
  'min-markers': { value: 'N', help: 'The fewest markers that locate a frame (default 2)' },
  method: { value: 'NAME', help: 'lmeds (default), ransac, rho or least-squares' },
  threshold: { value: 'PX', help: 'The error up to which a marker is never an outlier (default 3)' },
  solver: { value: 'NAME', help: "markers (default), or opencv for PyNeon's fit" },
  'no-undistort': { help: 'Ignore the lens, as PyNeon does' },
  'max-gap-ms': { value: 'MS', help: 'Leave gaze unmapped this far from a located frame (default 500)' },
  'no-bridge': { help: "Do not cross gaps by the scene's own motion" },
  'keep-blinks': { help: 'Count samples in blinks, in fixations and the heatmap' },
  'keep-unworn': { help: 'Likewise count samples while the tracker was not worn' },
  'meters-per-unit': { value: 'M', help: "The length of the layout's unit; also writes the camera's pose" },
  workers: { value: 'N', help: 'Threads (default: one for each core, up to 8)' },
  derivatives: { value: 'DIR', help: 'Keep the detections there, and use them again' },
};

const KINDS = ['layout', 'define', 'picture'] as const;
type Kind = (typeof KINDS)[number];

const DEFINE_FLAGS = ['corners', 'corners-frame', 'marker-size', 'measured-marker', 'markers', 'family'];
const LAYOUT_FLAGS = ['surface', 'coordinate-system', 'draw-only'];
const MARKER_FLAGS = [
  'surface-size',
  'min-contrast',
  'min-markers',
  'method',
  'threshold',
  'solver',
  'no-undistort',
  'meters-per-unit',
];

export interface Settings {
  /** Which flag names the surface. */
  readonly kind: Kind;
  readonly sizeMm: number | undefined;
  readonly definition: DefinitionOptions;
  readonly mapping: MapRecordingOptions;
}

function kindOf(args: Arguments): Kind {
  const given = KINDS.filter((kind) => args.has(kind));
  if (given.length === 0) throw new UsageError('--layout is required, or else --define or --picture.');
  if (given.length > 1) throw new UsageError(`Give --${given[0]} or --${given[1]}, not both.`);
  const refuse = (flags: readonly string[], ...users: Kind[]): void => {
    const stray = flags.find((flag) => args.has(flag));
    if (stray && !users.includes(given[0])) throw new UsageError(`--${stray} is for --${users.join(' or --')}.`);
  };
  refuse(DEFINE_FLAGS, 'define');
  refuse(LAYOUT_FLAGS, 'layout');
  refuse(MARKER_FLAGS, 'layout', 'define');
  return given[0];
}

function cornersFlag(args: Arguments): number[][] | undefined {
  const numbers = args.numbers('corners');
  if (numbers && numbers.length !== 8)
    throw new UsageError('--corners takes eight numbers: x and y of each corner in turn.');
  return numbers && [0, 2, 4, 6].map((i) => numbers.slice(i, i + 2));
}

export function readSettings(args: Arguments): Settings {
  const owner = 'The command';
  const kind = kindOf(args);
  const surfaceSize = args.numbers('surface-size');
  const definition = {
    corners: cornersFlag(args),
    cornersFrame: args.number('corners-frame'),
    surfaceSize,
    markerSize: args.number('marker-size'),
    measuredMarker: args.text('measured-marker'),
    markers: args.text('markers')?.split(','),
  };
  const mapping = {
    surface: args.text('surface'),
    surfaceSize,
    coordinateSystem: args.choice('coordinate-system', ['opencv', 'psychopy']),
    step: args.number('step'),
    fromS: args.number('from-time'),
    toS: args.number('to-time'),
    workers: args.number('workers'),
    derivatives: args.text('derivatives'),
    family: args.text('family')?.split(','),
    detector: { minContrast: args.number('min-contrast') },
    minMarkers: args.number('min-markers'),
    method: args.choice('method', HOMOGRAPHY_METHOD_VALUES),
    threshold: args.number('threshold'),
    solver: args.choice('solver', ['markers', 'opencv']),
    undistort: args.has('no-undistort') ? false : undefined,
    maxGapMs: args.number('max-gap-ms'),
    bridge: !args.has('no-bridge'),
    keepBlinks: args.has('keep-blinks'),
    keepUnworn: args.has('keep-unworn'),
    metersPerUnit: args.number('meters-per-unit'),
  };
  return checkedAsUsage(() => ({
    kind,
    sizeMm: readOptions(owner, { sizeMm: args.number('print-size') }, { sizeMm: positiveNumber }).sizeMm,
    definition: readOptions(owner, definition as DefinitionOptions, definitionRules),
    mapping: readOptions(owner, mapping as MapRecordingOptions, mapRecordingRules),
  }));
}
