// All that the user has made for a project, as plain data that is never changed in place.
import type { Point } from '../../../media/drawing/shapes.js';
import type { Aoi, StudyOptions } from '../../../subpaths/eye.js';
import type { RecordingEdits } from '../../../subpaths/neon.js';
import type { MarkerFamily, SurfaceInput } from '../../../subpaths/surface.js';
import { changesAnything } from '../../../tracking/recording/edits/edits.js';

/** A surface, as the file that the command line takes. */
export interface Surface {
  readonly kind: 'layout' | 'picture';
  readonly file: File;
  /** The surfaces of a layout that has several, and the one in use. */
  readonly names?: readonly string[];
  readonly name?: string;
  /** Whether it was defined here, and so is on no disk. */
  readonly isOwn?: boolean;
}

/** A surface that is being defined on a frame. */
export interface Draft {
  readonly recording: string;
  readonly frame: number;
  readonly family: MarkerFamily;
  readonly seen: readonly string[];
  readonly markers: readonly string[];
  readonly corners: readonly Point[];
  readonly width?: number;
  readonly height?: number;
}

export interface Trials {
  readonly start?: string;
  readonly end?: string;
  readonly afterS?: number;
}

export interface Work {
  readonly surface?: Surface;
  readonly draft?: Draft;
  readonly space: 'surface' | 'scene';
  readonly areas: readonly Aoi[];
  /** Without one, each recording's own, or else the adaptive method's. */
  readonly fixations?: 'adaptive' | 'ivt' | 'idt';
  /** One for each recording that has been edited, known by its `name`. */
  readonly edits: readonly RecordingEdits[];
  readonly trials: Trials;
  readonly sections?: File;
  readonly groupBy?: string;
}

export const NO_WORK: Work = { space: 'surface', areas: [], edits: [], trials: {} };

export const FIXATION_METHODS = {
  adaptive: 'Adaptive, for a moving head',
  ivt: 'By velocity (I-VT)',
  idt: 'By dispersion (I-DT)',
};

/** Text that is the same for the same work, also after a reload. */
export const keyOf = (value: unknown): string =>
  JSON.stringify([value], (_, item: unknown) =>
    item instanceof File ? [item.name, item.size, item.lastModified] : item,
  );

export const editsOf = ({ edits }: Work, name: string): RecordingEdits => edits.find((one) => one.name === name) ?? {};

export function withEdits(work: Work, edits: RecordingEdits): Pick<Work, 'edits'> {
  return { edits: [...work.edits.filter(({ name }) => name !== edits.name), edits].filter(changesAnything) };
}

export const surfaceInput = ({ kind, file }: Surface): SurfaceInput => ({ [kind]: file });

/** What `physiolens study` would be told. */
export function studyOptions(work: Work): StudyOptions {
  const { space, areas, fixations, edits, trials, sections, groupBy } = work;
  const surface = space === 'surface' ? work.surface : undefined;
  return {
    ...(surface && { ...surfaceInput(surface), mapping: { surface: surface.name } }),
    ...(areas.length > 0 && { aois: areas }),
    ...(space === 'scene' && { space }),
    fixations: fixations && { method: fixations },
    trials: trials.start === undefined ? undefined : trials,
    sections,
    groupBy,
    open: { edits: { recordings: edits } },
  };
}
