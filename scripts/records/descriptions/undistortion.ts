import { input, inputAndOutput, integer, number, output, pointer } from '../shapes.js';
import { CameraLens, ImagePlane, ImagePoint, ImageSize } from './vision.js';

export const PlaneView = inputAndOutput(
  { scale: ImagePoint, offset: ImagePoint },
  { name: 'vision::View', header: 'vision/undistortion.h' },
);

export const ViewProblem = input({ camera: CameraLens, size: ImageSize, alpha: number });

export const MapsRecipe = input({ camera: CameraLens, view: PlaneView, plane: ImageSize, block: ImageSize });

export const AddedMaps = output({ maps: integer });

export const PlaneToUndistort = input({ maps: integer, source: ImagePlane, fill: number, target: pointer });
