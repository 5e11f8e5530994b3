import { array, choice, doubles, flag, input, integer, list, number, optional, output, pointer } from '../shapes.js';
import { HomographyMethod } from './homography.js';
import { CameraLens, ImagePlane, ImagePoint, ImageSize, Outline } from './vision.js';

const matrix = array(number, 9);

export const ContourMode = choice(['largest', 'best', 'all'], { name: 'contours::Mode', header: 'contours/screens.h' });

export const ContourSettings = input(
  {
    undistort: flag,
    minAreaRatio: number,
    maxAreaRatio: number,
    threshold: integer,
    adaptive: flag,
    closingPx: integer,
    scale: number,
    mode: ContourMode,
  },
  { name: 'contours::Settings', header: 'contours/screens.h', without: ['camera'] },
);

export const ContourSearch = input({ camera: CameraLens, settings: ContourSettings });

export const FoundContour = output({ areaRatio: number, score: number, outline: Outline });

export const FoundContours = output({ contours: list(FoundContour) });

export const PictureSearch = input({ camera: CameraLens, pictures: list(ImagePlane), searchInterval: integer });

/** `support` is the centres, in the picture, of the patches that were found. */
export const FoundPicture = output({
  frame: integer,
  picture: integer,
  toPicture: matrix,
  errorPx: number,
  scale: number,
  support: list(ImagePoint),
});

export const FoundPictures = output({ pictures: list(FoundPicture) });

export const RectifiedView = input({ camera: CameraLens, size: ImageSize });

export const ViewPlacement = input({ toFrame: matrix });

export const RectifiedPixels = output({ rgb: pointer });

export const OpenCvProblem = input({
  method: HomographyMethod,
  threshold: number,
  maxIterations: integer,
  confidence: number,
  image: list(ImagePoint),
  surface: list(ImagePoint),
});

/** `toSurface` is empty where there is no fit. */
export const OpenCvEstimate = output({ toSurface: doubles, inliers: list(integer) });

export const WorldPoint = input(
  { x: number, y: number, z: number },
  { name: 'cv::Point3d', header: 'opencv2/core.hpp' },
);

export const PoseSighting = input(
  { world: array(WorldPoint, 4), rays: array(ImagePoint, 4), pixelsPerRay: number },
  { name: 'pose::Sighting', header: 'pose/camera_pose.h' },
);

export const PoseProblem = input({ maxErrorPx: number, sightings: list(PoseSighting) });

const vector = array(number, 3);

export const PoseEstimate = output({
  position: vector,
  rotation: vector,
  translation: vector,
  errorPx: number,
  used: list(integer),
});

export const PoseOutcome = output({ pose: optional(PoseEstimate) });
