import type { PictureInput } from '../../media/picture/picture.js';
import type { Clip } from '../../media/video/clip.js';
import { invalidInput } from '../../runtime/errors.js';
import { boolean, oneOf, readOptions, type Rules } from '../../runtime/options.js';
import { CONTOUR_MODE_VALUES } from '../../runtime/wasm/records/surface.js';
import type { Stream } from '../../table/stream.js';
import { detect, detectionRules, type DetectionOptions, type TableShape } from './analyse-video.js';
import { CENTER, CONTOUR_NAME, CORNERS, named } from './inputs/columns.js';
import { integerFrom, numberFrom } from './inputs/rules.js';
import { contoursJob, type ContourParameters } from './jobs/contours.js';

/** Options of `detectContour`. */
export interface ContourOptions extends DetectionOptions, ContourParameters {
  /** Add the columns `area_ratio` and `score`. Default: false. */
  reportDiagnostics?: boolean;
}

const rules: Rules<ContourOptions> = {
  ...detectionRules,
  minAreaRatio: numberFrom(0, 1),
  maxAreaRatio: numberFrom(0, 1),
  adaptive: boolean,
  brightnessThreshold: integerFrom(0, 255),
  morphKernel: integerFrom(0, 99),
  decimate: numberFrom(0.05, 1),
  mode: oneOf(...CONTOUR_MODE_VALUES),
  reportDiagnostics: boolean,
};

const NO_CONTOURS = {
  code: 'NO_CONTOURS',
  message:
    'No bright rectangle was found. The screen must be brighter than what surrounds it and wholly in view. Try a ' +
    'brightnessThreshold between the two, a lower minAreaRatio, or markers.',
};

/** Finds a bright screen in a video or one picture: a row for each contour in each frame, from the largest down. */
export async function detectContour(source: Clip | PictureInput, options?: ContourOptions): Promise<Stream> {
  const checked = readOptions('surface.detectContour', options, rules);
  const {
    minAreaRatio = 0.01,
    maxAreaRatio = 0.98,
    adaptive = checked.brightnessThreshold === undefined,
    brightnessThreshold = 180,
    morphKernel = 5,
    decimate = 1,
    mode = 'largest',
  } = checked;
  if (minAreaRatio > maxAreaRatio)
    throw invalidInput(`minAreaRatio (${minAreaRatio}) is more than maxAreaRatio (${maxAreaRatio}).`);
  const shape: TableShape = {
    width: 13,
    whenEmpty: NO_CONTOURS,
    columns: ([numbers, areaRatio, score, ...points]) => ({
      [CONTOUR_NAME]: Array.from(numbers, (number) => `contour_${number}`),
      ...named([...CORNERS, ...CENTER], points),
      ...(checked.reportDiagnostics && { area_ratio: areaRatio, score }),
    }),
  };
  const parameters = { minAreaRatio, maxAreaRatio, adaptive, brightnessThreshold, morphKernel, decimate, mode };
  return detect('surface.detectContour', contoursJob, source, parameters, shape, checked);
}
