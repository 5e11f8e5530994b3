import type { PictureInput } from '../../media/picture/picture.js';
import type { Clip } from '../../media/video/clip.js';
import { boolean, nested, readOptions, type Rules } from '../../runtime/options.js';
import type { Stream } from '../../table/stream.js';
import { detect, detectionRules, type DetectionOptions, type TableShape } from './analyse-video.js';
import { CENTER, CORNERS, MARKER_NAME, named } from './inputs/columns.js';
import { familiesRule, familyRule, type Family, type MarkerFamily } from './inputs/families.js';
import { integerFrom, numberFrom } from './inputs/rules.js';
import { markersJob, type DetectorParameters } from './jobs/markers.js';

/** Options of `detectMarkers`. */
export interface MarkerOptions extends DetectionOptions {
  /** One family or several. Default: `'36h11'`. */
  family?: MarkerFamily | readonly MarkerFamily[];
  /** Settings of the search, for difficult scenes. */
  detector?: DetectorParameters;
}

export const markerRules: Rules<MarkerOptions> = {
  ...detectionRules,
  family: familiesRule,
  detector: nested<DetectorParameters>({
    decimate: integerFrom(1, 16),
    blurSigma: numberFrom(0, 5),
    minContrast: integerFrom(1, 255),
    maxBitErrors: integerFrom(0, 2),
    sharpening: numberFrom(0, 2),
    refineEdges: boolean,
    scanInterval: integerFrom(1, 30),
  }),
};

function markerTable(families: readonly Family[]): TableShape {
  const message =
    `No marker of ${families.map(({ name }) => name).join(' or ')} was found. Check the family, that each marker has a ` +
    `white margin of one cell, is at least 20 pixels wide in the picture and is not mirrored or washed out by a bright ` +
    `screen.`;
  return {
    width: 12,
    whenEmpty: { code: 'NO_MARKERS', message },
    columns([places, ids, ...points]) {
      const names = families.map((): string[] => []);
      return {
        'marker family': Array.from(places, (place) => families[place].name),
        'marker id': ids,
        [MARKER_NAME]: Array.from(
          places,
          (place, row) => (names[place][ids[row]] ??= `${families[place].name}_${ids[row]}`),
        ),
        ...named([...CORNERS, ...CENTER], points),
      };
    },
  };
}

/** Finds AprilTag and ArUco markers in a video or one picture: a row for each marker in each frame. */
export async function detectMarkers(source: Clip | PictureInput, options?: MarkerOptions): Promise<Stream> {
  const checked = readOptions('surface.detectMarkers', options, markerRules);
  const families = [checked.family ?? '36h11'].flat().map((name) => familyRule(name, 'family'));
  return detect(
    'surface.detectMarkers',
    markersJob,
    source,
    { ...checked.detector, families },
    markerTable(families),
    checked,
  );
}
