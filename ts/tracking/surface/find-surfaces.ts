import type { Picture } from '../../media/picture/picture.js';
import type { Clip } from '../../media/video/clip.js';
import { describeValue, invalidInput } from '../../runtime/errors.js';
import { isRecord, nested, readOptions, text, type Rules } from '../../runtime/options.js';
import type { Stream } from '../../table/stream.js';
import { videoRules } from './analyse-video.js';
import { detectContour } from './contours.js';
import { defineLayout, definitionRules, type DefinitionOptions } from './define-layout.js';
import { findHomographies, fitRules, type FitOptions } from './homographies.js';
import { markerNameRule, type MarkerFamily } from './inputs/families.js';
import { pickOptions } from './inputs/rules.js';
import { rectangle } from './layout/arrange.js';
import { readLayouts, type Layout, type LayoutOptions } from './layout/layout.js';
import type { LayoutInput } from './layout/rows.js';
import { detectMarkers, markerRules, type MarkerOptions } from './markers.js';
import { locatePictures, pictureArgument, pictureRules, type PictureOptions, type PictureSource } from './pictures.js';

/** What to look for in the scene video: one of `layout`, `picture` and `define`. */
export interface SurfaceInput {
  /** The surface's markers, or a bright screen's four corners. */
  layout?: LayoutInput | Layout;
  /** A flat picture, which needs no markers. */
  picture?: PictureSource;
  /** Work the layout out from the video, as `defineLayout` does. `{}` will do. */
  define?: DefinitionOptions;
  /** What to call the surface. */
  name?: string;
}

/** How surfaces are sought in a video. */
export interface SearchOptions extends PictureOptions, FitOptions, LayoutOptions, Pick<MarkerOptions, 'detector'> {
  /** The families to seek for `define`. Default: those of its `markers`, or else `'36h11'`. */
  family?: MarkerOptions['family'];
}

export const searchRules: Rules<Omit<SearchOptions, keyof LayoutOptions>> = {
  ...pictureRules,
  ...fitRules,
  detector: markerRules.detector,
  family: markerRules.family,
};

const inputRules: Rules<SurfaceInput> = {
  layout: (value) => value as LayoutInput,
  picture: (value) => value as PictureSource,
  define: nested(definitionRules),
  name: text,
};

/** A surface whose files have been read. */
export type SoughtSurface = { readonly name: string } & (
  { readonly layout: Layout } | { readonly picture: Picture } | { readonly define: DefinitionOptions }
);

export interface FoundSurface {
  readonly name: string;
  readonly layout: Layout;
  readonly picture?: Picture;
  readonly detections?: Stream;
  readonly homographies: Stream;
}

/** Reads every layout and picture, so that a wrong one shows before the long search. */
export async function readSurfaces(
  inputs: readonly SurfaceInput[],
  { coordinateSystem, surface }: LayoutOptions,
): Promise<SoughtSurface[]> {
  const sought: SoughtSurface[] = [];
  const unnamed = (): string => `surface ${sought.length + 1}`;
  if (inputs.length === 0) throw invalidInput('Give at least one surface.');
  for (const input of inputs) {
    const { layout, picture, define, name } = readOptions<SurfaceInput>(
      'A surface',
      isRecord(input) ? input : {},
      inputRules,
    );
    if ([layout, picture, define].filter((given) => given !== undefined).length !== 1)
      throw invalidInput(
        `A surface must be one of { layout }, { picture } and { define }, not ${describeValue(input)}.`,
      );
    if (define) sought.push({ name: name ?? unnamed(), define });
    if (picture !== undefined)
      sought.push({ name: name ?? unnamed(), picture: await pictureArgument(picture, 'The picture') });
    const layouts = layout === undefined ? [] : await readLayouts(layout, { coordinateSystem, surface });
    for (const read of layouts)
      sought.push({ name: (layouts.length === 1 ? name : undefined) ?? read.surfaceName ?? unnamed(), layout: read });
  }
  return sought;
}

function familiesOf(surface: SoughtSurface, { family }: SearchOptions): readonly MarkerFamily[] {
  if (!('define' in surface)) return 'layout' in surface ? surface.layout.families : [];
  return [family ?? surface.define.markers?.map((name) => markerNameRule(name, 'markers').family) ?? '36h11'].flat();
}

/** A picture's pixels have their centres on whole numbers, so its edges lie half a pixel out. */
function layoutOfPicture({ width, height }: Picture): Layout {
  return {
    markers: [],
    families: [],
    contour: rectangle([width, height], [-0.5, -0.5]),
    coordinateSystem: 'opencv',
    warnings: [],
  };
}

/** Searches the video once for each kind of thing that the surfaces are known by. */
export async function findSurfaces(
  video: Clip,
  surfaces: readonly SoughtSurface[],
  options: SearchOptions,
): Promise<FoundSurface[]> {
  const { camera, detector, searchInterval, signal } = options;
  const search = { ...pickOptions(options, videoRules), camera };
  const family = surfaces.flatMap((surface) => familiesOf(surface, options));
  const pictures = surfaces.flatMap((surface) => ('picture' in surface ? [surface.picture] : []));
  const located = pictures.length > 0 ? await locatePictures(video, pictures, { ...search, searchInterval }) : [];
  let markers: Promise<Stream> | undefined;
  let contours: Promise<Stream> | undefined;

  const found: FoundSurface[] = [];
  for (const surface of surfaces) {
    if ('picture' in surface) {
      const place = found.filter(({ picture }) => picture).length;
      found.push({ ...surface, layout: layoutOfPicture(surface.picture), homographies: located[place] });
      continue;
    }
    const detections = await ('layout' in surface && surface.layout.contour
      ? (contours ??= detectContour(video, search))
      : (markers ??= detectMarkers(video, { ...search, detector, family })));
    const layout = 'layout' in surface ? surface.layout : await defineLayout(detections, { ...surface.define, signal });
    const homographies = await findHomographies(detections, layout, { ...pickOptions(options, fitRules), signal });
    found.push({ name: surface.name, layout, detections, homographies });
  }
  return found;
}
