import { withLocation } from '../../io/tree/index.js';
import { readWhole } from '../../io/source.js';
import { encodeImage, readImage } from '../../media/picture/image-file.js';
import type { Picture } from '../../media/picture/picture.js';
import { resample } from '../../media/picture/resample.js';
import type { Recording } from '../recording/model/recording.js';
import type { StudyBackground } from './result.js';

const MAX_SIDE = 1600;
const MAX_FILE_BYTES = 2 ** 28;

export async function backgroundOf(picture: Picture): Promise<StudyBackground> {
  let small = picture;
  // Halving at most, a bilinear step leaves out no pixel.
  while (Math.max(small.width, small.height) > MAX_SIDE) {
    const scale = Math.max(MAX_SIDE / Math.max(small.width, small.height), 0.5);
    const [width, height] = [small.width, small.height].map((side) => Math.max(Math.round(side * scale), 1));
    small = await resample(small, { width, height });
  }
  return { jpeg: await encodeImage(small, 'jpeg', { quality: 85 }), width: picture.width, height: picture.height };
}

/** The picture that Pupil Cloud puts into an enrichment. */
export async function referenceImage({ folder }: Recording): Promise<Picture | undefined> {
  const file = (await folder.find('reference_image.jpeg')) ?? (await folder.find('reference_image.png'));
  return file && withLocation(file, async (source) => readImage(await readWhole(source, MAX_FILE_BYTES)));
}
