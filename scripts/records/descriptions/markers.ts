import { array, choice, doubles, flag, input, integer, list, number, output } from '../shapes.js';
import { CameraLens, ImagePoint, Outline } from './vision.js';

const header = 'markers/detector.h';

export const MarkerDictionary = choice(
  ['16h5', '25h9', '36h10', '36h11', 'Standard41h12', '4x4', '5x5', '6x6', '7x7', 'aruco_original'],
  { name: 'markers::Dictionary', header },
);

export const FamilySize = input(
  { dictionary: MarkerDictionary, count: integer },
  { name: 'markers::FamilySize', header },
);

export const DetectorSettings = input(
  {
    families: list(FamilySize),
    undistort: flag,
    decimate: integer,
    blurSigma: number,
    minContrast: integer,
    maxBitErrors: integer,
    sharpening: number,
    refineEdges: flag,
  },
  { name: 'markers::DetectorSettings', header, without: ['camera'] },
);

export const DetectorRecipe = input({ camera: CameraLens, settings: DetectorSettings });

/** `detector` is a `DetectorRecipe` as it is written, so that the module can tell whether it has made that one. */
export const MarkerSearch = input({ detector: doubles, scanInterval: integer });

export const FoundMarker = output({ frame: integer, family: integer, id: integer, outline: Outline });

export const FoundMarkers = output({ markers: list(FoundMarker) });

export const MarkerChoice = input({ dictionary: MarkerDictionary, id: integer });

export const MarkerCells = output({ side: integer, margin: integer, white: list(integer) });

export const SurveySighting = input(
  { marker: integer, rays: array(ImagePoint, 4), pixelsPerRay: number },
  { name: 'layout::Sighting', header: 'layout/survey.h', without: ['trust'] },
);

export const SurveyProblem = input({ frames: list(list(SurveySighting)), calibrated: flag });

export const PlacedMarker = output({ marker: integer, corners: array(ImagePoint, 4) });

export const Misfit = output(
  { marker: integer, errorPx: number },
  { name: 'layout::Misfit', header: 'layout/survey.h' },
);

export const SurveyOutcome = output({ placed: list(PlacedMarker), misfits: list(Misfit), errorPx: number });
