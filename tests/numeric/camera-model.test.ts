import { expect, test } from 'vitest';
import { CameraModel } from '../../ts/numeric/camera-model.js';
import { expectError } from '../support/errors.js';
import { expectClose } from '../support/numbers.js';
import { numpy, testWithSciPy } from '../support/outside-tools.js';

const cameraMatrix = [
  [890, 0, 810],
  [0, 885, 605],
  [0, 0, 1],
];
const LENSES = {
  rational: [-0.13, 0.11, 3e-4, -5e-4, 2e-4, 0.17, 0.05, 0.026],
  fisheye: [-0.18, 0.04, -0.05, 0.022],
};

for (const [model, distortionCoefficients] of Object.entries(LENSES)) {
  testWithSciPy(`the ${model} model is OpenCV's, into the corners`, async () => {
    const { rays, pixels } = numpy(
      `import cv2
K, D = (np.array(json.loads(a), float) for a in sys.argv[1:3])
rays = np.array([[x, y, 1] for x in np.linspace(-1.6, 1.6, 9) for y in np.linspace(-1.2, 1.2, 7)])
pixels = (cv2.fisheye if len(D) == 4 else cv2).projectPoints(rays[:, None], np.zeros(3), np.zeros(3), K, D)[0][:, 0]
print(json.dumps({'rays': dict(zip('xy', rays.T.tolist())), 'pixels': dict(zip('xy', pixels.T.tolist()))}))`,
      JSON.stringify(cameraMatrix),
      JSON.stringify(distortionCoefficients),
    );
    const camera = await CameraModel.create({ model, cameraMatrix, distortionCoefficients });
    for (const axis of ['x', 'y']) {
      // The iteration stops at 1e-9 px, and the lens shrinks the edge about tenfold.
      expectClose(camera.project(rays)[axis], pixels[axis], 1e-9);
      expectClose(camera.unproject(pixels)[axis], rays[axis], 1e-10);
      expectClose(camera.distort(camera.undistort(pixels))[axis], pixels[axis], 1e-8);
    }
  });
}

test('long columns, missing points and a copy through plain data', async () => {
  const camera = await CameraModel.create(structuredClone((await CameraModel.create({ cameraMatrix })).toJSON()));
  const x = Float64Array.from({ length: 40_000 }, (_, i) => (i === 7 ? NaN : i / 25));
  expectClose(
    camera.unproject({ x, y: x }).x,
    x.map((pixel) => (pixel - 810) / 890),
    1e-12,
  );
  expect(camera.unproject({ x: [null], y: [0] }).x[0]).toBeNaN();
});

test.each([
  [{}, /needs a cameraMatrix/],
  [
    {
      cameraMatrix: [
        [890, 0, 0],
        [0, 885, 0],
        [810, 605, 1],
      ],
    },
    /must be \[\[fx, 0, cx\]/,
  ],
  [{ cameraMatrix, distortionCoefficients: [1, 2, 3] }, /4 or 5 or 8 distortion coefficients, not 3/],
])('refuses %j', (parameters, message) => expectError(CameraModel.create(parameters), 'INVALID_INPUT', message));
