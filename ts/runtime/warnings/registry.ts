// Nothing that `crt.fit` needs may import this file, or the meanings would be in every page that fits.
import type { WarningEntry } from './entry.js';
import { CALIBRATION_WARNINGS } from './calibration.js';
import { EYE_WARNINGS } from './eye.js';
import { FILE_WARNINGS } from './files.js';
import { RECORDING_WARNINGS } from './recording.js';
import { REFILL_WARNINGS } from './refill.js';
import { SURFACE_WARNINGS } from './surface.js';
import { TABLE_WARNINGS } from './tables.js';
import { VIDEO_WARNINGS } from './video.js';

/** The codes under the headings of the reference. */
export const WARNINGS_BY_SUBJECT = {
  Refill: REFILL_WARNINGS,
  Video: VIDEO_WARNINGS,
  Files: FILE_WARNINGS,
  Recordings: RECORDING_WARNINGS,
  'Streams, events and epochs': TABLE_WARNINGS,
  'Eye measures': EYE_WARNINGS,
  Surfaces: SURFACE_WARNINGS,
  'Real-world coordinates': CALIBRATION_WARNINGS,
};

type CodesOf<Table> = Table extends unknown ? keyof Table : never;

/** The code of a warning that this version gives. A `Warning` may hold any other, such as one from a later version. */
export type WarningCode = CodesOf<(typeof WARNINGS_BY_SUBJECT)[keyof typeof WARNINGS_BY_SUBJECT]>;

/** Every warning code, with its meaning and whether it survives a new fit. */
export const WARNING_CODES = Object.fromEntries(
  Object.values(WARNINGS_BY_SUBJECT).flatMap((table) => Object.entries<WarningEntry>(table)),
) as Readonly<Record<WarningCode, WarningEntry>>;

/** Whether a saved warning goes with its data into a new fit. One of an unknown code does, so that no doubt is lost. */
export function survivesRefit({ code }: { readonly code: string }): boolean {
  return !Object.hasOwn(WARNING_CODES, code) || WARNING_CODES[code as WarningCode].survivesRefit;
}
