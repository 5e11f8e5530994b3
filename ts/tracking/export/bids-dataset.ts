import { formatCsv } from '../../io/csv/index.js';
import { formatJson, isJsonObject, parseJson, type JsonObject } from '../../io/json.js';
import { decodeText } from '../../io/text.js';
import { PhysiolensError } from '../../runtime/errors.js';
import { textFile, type ExportFile } from './file-set.js';
import { TSV } from './sidecar.js';

const BIDS_VERSION = '1.11.0';

const README = `# Eye-tracking recordings

Exported by physiolens from Pupil Labs recordings. Gaze, pupil sizes and events are in the beh folders, and head motion
is in the motion folders. The JSON file beside each table describes its columns.
`;

/** The files at a dataset's root. Those that are already there stay, and gain only what the caller adds. */
export function datasetFiles(extra: JsonObject | undefined): ExportFile[] {
  const own = {
    Name: 'Eye-tracking recordings',
    BIDSVersion: BIDS_VERSION,
    DatasetType: 'raw',
    GeneratedBy: [{ Name: 'physiolens' }],
  };
  const merge = (existing: Uint8Array, name: string): Promise<string | undefined> => {
    if (!extra) return Promise.resolve(undefined);
    const before = parseJson(decodeText(existing, name).text, name);
    if (!isJsonObject(before)) throw new PhysiolensError('CORRUPT_FILE', `${name} does not hold an object.`);
    return Promise.resolve(formatJson({ ...before, ...extra }));
  };
  return [
    { ...textFile('dataset_description.json', formatJson({ ...own, ...extra })), merge },
    {
      ...textFile('README', README),
      merge: () => Promise.resolve(undefined),
      alternatives: ['README.md', 'README.txt', 'README.rst'],
    },
  ];
}

function dateTime(timestamp: bigint): string {
  const micros = String((timestamp / 1000n) % 1_000_000n).padStart(6, '0');
  return `${new Date(Number(timestamp / 1_000_000n)).toISOString().slice(0, 19)}.${micros}Z`;
}

/**
 * A `scans.tsv` with the start of each data file, or `n/a` where that is not known in Unix time. In one that is already
 * there, every other cell stays as it was typed.
 */
export function scansFile(path: string, starts: ReadonlyMap<string, bigint | undefined>): ExportFile {
  const filenames = [...starts.keys()];
  const times = [...starts.values()].map((start) => (start === undefined ? TSV.missing : dateTime(start)));
  const merge = (existing: Uint8Array, name: string): Promise<string> => {
    const lines = decodeText(existing, name)
      .text.split(/\r\n?|\n/)
      .filter((line) => line.trim() !== '');
    const [header = ['filename'], ...rows] = lines.map((line) => line.split('\t'));
    if (header[0] !== 'filename')
      throw new PhysiolensError(
        'CORRUPT_FILE',
        `${name}, line 1: the first column must be "filename", with tabs between columns.`,
      );
    if (!header.includes('acq_time')) header.push('acq_time');
    filenames.forEach((filename, i) => {
      const own = rows.find(([first]) => first === filename) ?? rows[rows.push([filename]) - 1];
      own[header.indexOf('acq_time')] = times[i];
    });
    return Promise.resolve(
      [header, ...rows].map((row) => `${header.map((_, i) => row.at(i) ?? TSV.missing).join('\t')}\n`).join(''),
    );
  };
  return { ...textFile(path, formatCsv(Object.entries({ filename: filenames, acq_time: times }), TSV)), merge };
}
