import { positiveNumber, readOptions } from '../../../runtime/options.js';
import { METHODS } from '../../../tracking/surface/homography-kernel.js';
import { surfaceSizeRule } from '../../../tracking/surface/layout/bounds.js';
import { mapRecordingRules, type MapRecordingOptions } from '../../../tracking/surface/map-recording.js';
import { checkedAsUsage, type Arguments, type Flag } from '../shell/arguments.js';

export const SURFACE_FLAGS: Readonly<Record<string, Flag>> = {
  layout: {
    value: 'FILE',
    help: "CSV or JSON: marker name, size, center x, center y; or a bright screen's four corners",
  },
  out: { value: 'DIR', help: 'Where to write' },
  overwrite: { help: 'Replace files that are already there' },
  'coordinate-system': { value: 'opencv|psychopy', help: "The layout's y points down (default) or up" },
  'surface-size': {
    value: 'W,H',
    help: "The surface's size in the layout's units; --draw-only then writes screen.png too",
  },
  'draw-only': { help: 'Take no recording; write the layout as pictures, and its markers as sheets to print' },
  'print-size': { value: 'MM', help: 'The side of the printed markers (default 50)' },
  step: { value: 'N', help: 'Search every Nth frame' },
  'from-time': { value: 'S', help: 'Start so many seconds into the video' },
  'to-time': { value: 'S', help: 'End there' },
  'min-contrast': { value: 'N', help: "The grey levels between a marker's black and white (default 20)" },
  'min-markers': { value: 'N', help: 'The fewest markers that locate a frame (default 2)' },
  method: { value: 'NAME', help: 'lmeds (default), ransac, rho or least-squares' },
  threshold: { value: 'PX', help: 'The error up to which a marker is never an outlier (default 3)' },
  solver: { value: 'NAME', help: "markers (default), or opencv for PyNeon's fit" },
  'no-undistort': { help: 'Ignore the lens, as PyNeon does' },
  'max-gap-ms': { value: 'MS', help: 'Leave gaze unmapped this far from a located frame (default 500)' },
  'meters-per-unit': { value: 'M', help: "The length of the layout's unit; also writes the camera's pose" },
  workers: { value: 'N', help: 'Threads (default: one for each core, up to 8)' },
  derivatives: { value: 'DIR', help: 'Keep the detections there, and use them again' },
};

export interface Settings {
  readonly surfaceSize: [number, number] | undefined;
  readonly sizeMm: number | undefined;
  readonly mapping: MapRecordingOptions;
}

export function readSettings(args: Arguments): Settings {
  const owner = 'The command';
  const mapping = {
    step: args.number('step'),
    fromS: args.number('from-time'),
    toS: args.number('to-time'),
    workers: args.number('workers'),
    derivatives: args.text('derivatives'),
    detector: { minContrast: args.number('min-contrast') },
    minMarkers: args.number('min-markers'),
    method: args.choice('method', METHODS),
    threshold: args.number('threshold'),
    solver: args.choice('solver', ['markers', 'opencv']),
    maxGapMs: args.number('max-gap-ms'),
    metersPerUnit: args.number('meters-per-unit'),
    coordinateSystem: args.choice('coordinate-system', ['opencv', 'psychopy']),
    undistort: args.has('no-undistort') ? false : undefined,
  };
  const pictures = {
    surfaceSize: args.numbers('surface-size') as [number, number] | undefined,
    sizeMm: args.number('print-size'),
  };
  return checkedAsUsage(() => ({
    ...pictures,
    ...readOptions(owner, pictures, { surfaceSize: surfaceSizeRule, sizeMm: positiveNumber }),
    mapping: readOptions<MapRecordingOptions>(owner, mapping, mapRecordingRules),
  }));
}
