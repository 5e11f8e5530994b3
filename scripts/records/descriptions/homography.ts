import { array, choice, input, integer, list, number, optional, output } from '../shapes.js';

const header = 'homography/consensus.h';

export const HomographyMethod = choice(['least squares', 'ransac', 'lmeds', 'rho'], {
  name: 'homography::Method',
  header,
});

export const HomographySettings = input(
  { method: HomographyMethod, thresholdPx: number, maxIterations: integer, confidence: number, seed: integer },
  { name: 'homography::Settings', header },
);

const corners = array(array(number, 2), 4);

export const HomographyPatch = input(
  { surface: corners, image: corners, weight: number },
  { name: 'homography::Patch', header: 'homography/fit.h' },
);

export const HomographyProblem = input({ settings: HomographySettings, patches: list(HomographyPatch) });

export const HomographyEstimate = output(
  { toSurface: list(number), errorPx: number, inliers: list(integer) },
  { name: 'homography::Estimate', header },
);

export const HomographyOutcome = output({ estimate: optional(HomographyEstimate) });
