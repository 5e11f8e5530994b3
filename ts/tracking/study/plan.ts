import type { Source } from '../../io/source.js';
import { readImage } from '../../media/picture/image-file.js';
import { invalidInput, type Warning } from '../../runtime/errors.js';
import { isRecord } from '../../runtime/options.js';
import { Table } from '../../table/table.js';
import { aoiArgument, readAois, type AoiSet } from '../eye/aoi/read.js';
import { readRecordingFixationOptions } from '../eye/fixations/of-recording.js';
import { ifReadable } from '../recording/model/if-readable.js';
import type { Recording } from '../recording/model/recording.js';
import { readSurfaces, type SoughtSurface } from '../surface/find-surfaces.js';
import { backgroundOf, referenceImage } from './background.js';
import type { StudyOptions } from './options.js';
import type { StudyBackground } from './result.js';

/** A study's options with their files read: what is done to every recording. */
export interface Plan extends Pick<
  StudyOptions,
  'mapping' | 'space' | 'visitGapMs' | 'outside' | 'trials' | 'fixations'
> {
  readonly surface?: SoughtSurface;
  readonly aois?: AoiSet;
  /** Where there is one before any recording is analysed. */
  readonly background?: StudyBackground;
  readonly warnings: readonly Warning[];
}

async function surfaceOf({ layout, picture, mapping, space }: StudyOptions): Promise<SoughtSurface | undefined> {
  if (layout !== undefined && picture !== undefined) throw invalidInput('Give a layout or a picture, not both.');
  if ((layout ?? picture) === undefined) {
    if (Object.keys(mapping ?? {}).length > 0)
      throw invalidInput('The settings for mapping need a layout or a picture.');
    return undefined;
  }
  if ((space ?? 'surface') !== 'surface')
    throw invalidInput(
      `With a layout or a picture, the areas are on the surface, and not in the space "${space ?? ''}".`,
    );
  const surfaces = await readSurfaces([{ layout, picture }], mapping ?? {});
  if (surfaces.length === 1) return surfaces[0];
  throw invalidInput(`The layout has several surfaces. Choose one of: ${surfaces.map(({ name }) => name).join(', ')}.`);
}

async function areasOf({ aois, open }: StudyOptions): Promise<AoiSet | undefined> {
  if (aois === undefined) return undefined;
  const read = Array.isArray(aois) || aois instanceof Table || (isRecord(aois) && 'aois' in aois);
  return read ? aoiArgument(aois) : readAois(aois as Source, { decimal: open?.decimal });
}

/** Reads and checks all that the recordings share, so that a mistake in it shows before the long work. */
export async function readPlan(options: StudyOptions, first: Recording): Promise<Plan> {
  const { mapping, space, visitGapMs, outside, trials, fixations } = options;
  if (typeof fixations === 'object') readRecordingFixationOptions(fixations);
  const [surface, aois] = [await surfaceOf(options), await areasOf(options)];
  const warnings = [...(aois?.warnings ?? []), ...(surface && 'layout' in surface ? surface.layout.warnings : [])];
  const own = surface
    ? 'picture' in surface && surface.picture
    : await ifReadable(referenceImage(first), 'The heatmaps have no background.', warnings);
  const picture = options.background === undefined ? own : await readImage(options.background);
  const background = picture ? await backgroundOf(picture) : undefined;
  return { surface, aois, background, mapping, space, visitGapMs, outside, trials, fixations, warnings };
}
