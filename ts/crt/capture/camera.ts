import { asyncDispose } from '../../runtime/dispose.js';
import { messageOf, PhysiolensError } from '../../runtime/errors.js';
import { positiveInteger, positiveNumber, readOptions, text, type Rules } from '../../runtime/options.js';

export interface CameraDevice {
  /** For `openCamera`. Empty until the page has been allowed to use a camera. */
  readonly deviceId: string;
  readonly label: string;
}

/** A camera gives the nearest size and rate that it has. */
export interface CameraOptions {
  /** From `listCameras`. Default: the one that faces away from the user, or else any. */
  deviceId?: string;
  width?: number;
  height?: number;
  /** Default: 30. */
  frameRate?: number;
}

const rules: Rules<CameraOptions> = {
  deviceId: text,
  width: positiveInteger,
  height: positiveInteger,
  frameRate: positiveNumber,
};

function mediaDevices(): MediaDevices {
  const devices = (globalThis.navigator as Partial<Navigator> | undefined)?.mediaDevices;
  if (devices) return devices;
  const message = 'A camera needs a browser, and a page that is served by HTTPS or from localhost.';
  throw new PhysiolensError('UNSUPPORTED_ENVIRONMENT', message);
}

function cameraError(cause: unknown): PhysiolensError {
  const { name } = cause as Error;
  if (name === 'NotAllowedError' || name === 'SecurityError') {
    const message =
      "Access to the camera was denied. Allow it for this page in the browser's site settings, and try again.";
    return new PhysiolensError('PERMISSION_DENIED', message, { cause });
  }
  if (name === 'NotFoundError' || name === 'OverconstrainedError') {
    return new PhysiolensError('NOT_FOUND', 'The camera was not found. Connect it, or choose another.', { cause });
  }
  const message = `The camera could not start (${messageOf(cause)}). Close any other program that uses it, and try again.`;
  return new PhysiolensError('IO_ERROR', message, { cause });
}

/** A running camera. `close()` turns it off. */
export class Camera {
  /** For a `<video>` element's `srcObject`. */
  readonly stream: MediaStream;
  readonly deviceId: string;
  readonly label: string;
  /** What the camera gave, which may differ from what was asked. */
  readonly width: number;
  readonly height: number;
  readonly frameRate: number;

  /** @internal */
  constructor(stream: MediaStream) {
    const [track] = stream.getVideoTracks();
    const { deviceId = '', width = NaN, height = NaN, frameRate = NaN } = track.getSettings();
    [this.stream, this.deviceId, this.label] = [stream, deviceId, track.label];
    [this.width, this.height, this.frameRate] = [width, height, frameRate];
  }

  close(): Promise<void> {
    for (const track of this.stream.getTracks()) track.stop();
    return Promise.resolve();
  }

  [asyncDispose](): Promise<void> {
    return this.close();
  }
}

/** The cameras that the browser admits to. It names them only once the page has been allowed to use one. */
export async function listCameras(): Promise<CameraDevice[]> {
  const devices = (await mediaDevices().enumerateDevices()).filter(({ kind }) => kind === 'videoinput');
  return devices.map(({ deviceId, label }, i) => ({ deviceId, label: label || `Camera ${i + 1}` }));
}

/**
 * Turns a camera on, for which the browser may ask the user.
 *
 * @throws `PERMISSION_DENIED`, `NOT_FOUND`, or `IO_ERROR` where the camera is in use.
 */
export async function openCamera(options?: CameraOptions): Promise<Camera> {
  const { deviceId, frameRate = 30, ...size } = readOptions('capture.openCamera', options, rules);
  const which = deviceId ? { deviceId: { exact: deviceId } } : { facingMode: 'environment' };
  const opening = mediaDevices().getUserMedia({ video: { ...which, ...size, frameRate } });
  return new Camera(await opening.catch((cause: unknown) => Promise.reject(cameraError(cause))));
}
