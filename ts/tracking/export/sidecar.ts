import { formatJson, jsonMember, type Json, type JsonObject } from '../../io/json.js';
import { invalidInput, messageOf } from '../../runtime/errors.js';
import { isRecord, rule, type Rule } from '../../runtime/options.js';
import type { Recording } from '../recording/model/recording.js';
import { textFile, type ExportFile } from './file-set.js';

/** How BIDS wants its tables. They are for programs, so text is written as it is. */
export const TSV = { delimiter: '\t', missing: 'n/a', guardFormulas: false } as const;

export const metadataRule: Rule<JsonObject> = (value, name) => {
  const object = rule('an object', isRecord)(value, name);
  try {
    formatJson(object);
  } catch (error) {
    throw invalidInput(`${name} cannot be written as JSON: ${messageOf(error)}.`);
  }
  return object as JsonObject;
};

/** A JSON sidecar. The caller's members replace ours, except those that say how the data file is laid out. */
export function sidecar(path: string, own: JsonObject, extra: JsonObject = {}): ExportFile {
  const fixed = ['Columns', 'PhysioType', 'OnsetSource'].find((key) => key in own && key in extra);
  if (fixed) throw invalidInput(`The metadata cannot set "${fixed}", which describes the data file.`);
  return textFile(path, formatJson({ ...own, ...extra }));
}

/** What every sidecar says about the device. Serial numbers and names identify people, and are left to the caller. */
export function deviceMetadata({ device, info }: Recording): Record<string, Json | undefined> {
  return {
    Manufacturer: 'Pupil Labs',
    ManufacturersModelName: device,
    SoftwareVersions: jsonMember(info, 'app_version', 'recording_software_version', 'Capture Software Version'),
  };
}
