import type { Source } from '../../io/source.js';
import { readImage } from '../../media/picture/image-file.js';
import { readPicture, type Picture, type PictureInput } from '../../media/picture/picture.js';
import type { Clip } from '../../media/video/clip.js';
import { describeValue, invalidInput, type Warning } from '../../runtime/errors.js';
import { isRecord, readOptions, type Rules } from '../../runtime/options.js';
import type { Stream } from '../../table/stream.js';
import { cameraWarnings, fewFramesWarnings } from './accuracy/warnings.js';
import { detect, detectionRules, videoRules, type DetectionOptions, type TableShape } from './analyse-video.js';
import {
  FRAME_INDEX,
  HOMOGRAPHY,
  MARKER_COUNT,
  named,
  OUTLIERS,
  REPROJECTION_ERROR,
  SUPPORT,
} from './inputs/columns.js';
import { integerFrom } from './inputs/rules.js';
import { forVision } from './inputs/vision-records.js';
import { picturesJob } from './jobs/pictures.js';
import { pixelSpaceColumns } from './pixel-space.js';

/** A PNG or JPEG file, a frame, or pixels. */
export type PictureSource = Source | PictureInput;

/** Options of `locatePicture` and `locatePictures`. */
export interface PictureOptions extends Omit<DetectionOptions, 'undistort'> {
  /**
   * The video's frames from one search for a picture that is not in view to the next, 1 to 30. A picture that shows for
   * less can be missed. Default: 10.
   */
  searchInterval?: number;
}

export const pictureRules: Rules<PictureOptions> = {
  ...videoRules,
  camera: detectionRules.camera,
  searchInterval: integerFrom(1, 30),
};

/** The place of a row's picture among those that were sought. */
const PICTURE = 'picture';
/** A smaller picture has no room for the patches by which it is followed. */
const MIN_SIDE = 48;

const SHAPE: TableShape = {
  width: 1 + HOMOGRAPHY.length + 2 + SUPPORT.length,
  columns: (values) => named([PICTURE, ...HOMOGRAPHY, MARKER_COUNT, REPROJECTION_ERROR, ...SUPPORT], values),
};

export async function readPictureSource(source: PictureSource, name: string): Promise<Picture> {
  return isRecord(source) && 'width' in source ? readPicture(source, name) : readImage(source as Source);
}

export async function pictureArgument(source: PictureSource, name: string): Promise<Picture> {
  const picture = await readPictureSource(source, name);
  if (Math.min(picture.width, picture.height) >= MIN_SIDE) return picture;
  throw invalidInput(`${name} is ${picture.width}×${picture.height}, and must be at least ${MIN_SIDE} pixels a side.`);
}

/** Only the first plane is sought, and only that goes to the workers. */
async function sought(picture: Picture): Promise<Picture> {
  const { format, width, height, planes, colorMatrix, colorRange } = await forVision(picture);
  return {
    format: format === 'RGB' ? format : 'GRAY',
    width,
    height,
    planes: planes.slice(0, 1),
    colorMatrix,
    colorRange,
  };
}

const notLocated = (name: string): Warning => ({
  code: 'NOT_LOCATED',
  message:
    `${name} was not found in any frame. It must be flat, have detail in it, show what the camera saw, and be about ` +
    `100 pixels wide or more in the scene. At least half of what is in view must be uncovered.`,
});

async function locateAll(
  owner: string,
  source: Clip | PictureInput,
  given: ReadonlyMap<string, PictureSource>,
  options: PictureOptions | undefined,
): Promise<Stream[]> {
  const { searchInterval = 10, ...checked } = readOptions(owner, options, pictureRules);
  const pictures: Picture[] = [];
  for (const [name, picture] of given) pictures.push(await sought(await pictureArgument(picture, name)));
  const all = await detect(owner, picturesJob, source, { pictures, searchInterval }, SHAPE, checked);

  // Each slide is seen for a small part of a talk, so it is the frames with any picture that count.
  const fewFrames = fewFramesWarnings(new Set(all.numbers(FRAME_INDEX)).size, all.metadata.framesRead);
  const places = all.numbers(PICTURE);
  return [...given.keys()].map((name, place) => {
    const own = all.filter((row) => places[row] === place).drop(PICTURE);
    const columns = {
      [MARKER_COUNT]: Int32Array.from(own.numbers(MARKER_COUNT)),
      [OUTLIERS]: new Array<string>(own.length).fill(''),
      ...pixelSpaceColumns(all.camera, own.length),
    };
    return own.withColumns(columns, {
      metadata: { rowCount: own.length, coordinateSystem: 'opencv', ignoredMarkers: [] },
      warnings: own.length === 0 ? [notLocated(name)] : [...fewFrames, ...cameraWarnings(all.camera)],
      copy: false,
    });
  });
}

/**
 * Finds a flat picture, such as a poster, a page or a screenshot, in a video or one frame, with no markers. It gives the
 * table that `findHomographies` gives, into the picture's pixels, with no row for a frame in which the picture is not
 * surely there. `marker count` is the number of small patches of the picture that were found.
 */
export async function locatePicture(
  source: Clip | PictureInput,
  picture: PictureSource,
  options?: PictureOptions,
): Promise<Stream> {
  if (Array.isArray(picture))
    throw invalidInput('surface.locatePicture takes one picture. For several, use locatePictures.');
  const [located] = await locateAll('surface.locatePicture', source, new Map([['The picture', picture]]), options);
  return located;
}

/**
 * As `locatePicture`, for several pictures in one pass, with a table for each in their order. Of pictures that fit in
 * one place, such as slides with one template, a frame gets only the one that fits best.
 */
export async function locatePictures(
  source: Clip | PictureInput,
  pictures: readonly PictureSource[],
  options?: PictureOptions,
): Promise<Stream[]> {
  if (!Array.isArray(pictures) || pictures.length === 0)
    throw invalidInput(`pictures must be a list of one picture or more, not ${describeValue(pictures)}.`);
  const byName = new Map(
    pictures.map((picture: PictureSource, i) => [pictures.length > 1 ? `Picture ${i + 1}` : 'The picture', picture]),
  );
  return locateAll('surface.locatePictures', source, byName, options);
}
