import { formatJson, isJsonObject, readJson } from '../../../io/json.js';
import { withSource, type Source } from '../../../io/source.js';
import { describeValue, PhysiolensError } from '../../../runtime/errors.js';
import { editsRule, type Edits } from './edits.js';

export const EDITS_FORMAT = 'physiolens edits';
const FORMAT_VERSION = 1;

/** The text of an edits file, which is JSON. */
export function formatEdits(edits: Edits): string {
  return formatJson({ format: EDITS_FORMAT, formatVersion: FORMAT_VERSION, ...editsRule(edits, 'edits') });
}

/** Reads and checks a file of edits. The option `edits` of `open` and `openDataset` does this itself. */
export function readEdits(source: Source): Promise<Edits> {
  return withSource(source, async (file) => {
    const { value } = await readJson(file);
    const { format, formatVersion, ...edits } = isJsonObject(value) ? value : {};
    if (format !== EDITS_FORMAT)
      throw new PhysiolensError('UNSUPPORTED_FORMAT', `${file.name} lacks "format": "${EDITS_FORMAT}".`);
    if (formatVersion !== FORMAT_VERSION)
      throw new PhysiolensError(
        'UNSUPPORTED_FORMAT',
        `${file.name} has the formatVersion ${describeValue(formatVersion)}, and this physiolens reads ${FORMAT_VERSION}.`,
      );
    return editsRule(edits, file.name);
  });
}
