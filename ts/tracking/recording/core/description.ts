import { splitRecord } from '../../../io/csv/records.js';
import { jsonMember, type JsonObject } from '../../../io/json.js';
import { decodeText, LenientDecoder } from '../../../io/text.js';
import { readLocation, type FileLocation, type Folder } from '../../../io/tree/index.js';
import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { NS_PER_S, toNanoseconds } from '../../../table/timestamps.js';
import { numberIn, readJsonObject, textMember } from '../model/info.js';
import { isUsableTime } from './pldata.js';

export interface CoreDescription {
  readonly info: JsonObject;
  readonly id: string | undefined;
  readonly durationS: number | undefined;
  readonly dataFormatVersion: string | undefined;
  /** What turns the device's clock into Unix time, and the start in Unix time; absent in early recordings. */
  readonly clock: { readonly offsetNs: bigint; readonly startTime: bigint } | undefined;
  /** Without that link, the start on the device's clock, where it is stated. */
  readonly firstS?: number;
  readonly size: readonly [number, number] | undefined;
  readonly warnings: Warning[];
}

export const EXPORT_INFO_FILE = 'export_info.csv';

/** `info.csv` has a key and a value on each line. Early ones have tabs and no header. */
async function readInfoCsv(location: FileLocation): Promise<{ object: JsonObject; warnings: Warning[] }> {
  const { text, warnings } = decodeText(await readLocation(location, 2 ** 20), location.name);
  const pairs = text.split(/\r\n?|\n/).flatMap((line) => {
    const delimiter = /[\t;,]/.exec(line)?.[0] ?? ',';
    const [key = '', ...value] =
      splitRecord(new TextEncoder().encode(line), 0, delimiter, true, new LenientDecoder())?.cells ?? [];
    return key && value.length > 0 && key.toLowerCase() !== 'key'
      ? [[key, value.filter(Boolean).join(delimiter)] as const]
      : [];
  });
  return { object: Object.fromEntries(pairs), warnings };
}

export async function describeCore(folder: Folder): Promise<CoreDescription> {
  const [json, csv] = [await folder.find('info.player.json'), await folder.find('info.csv')];
  const { object: info, warnings } = json
    ? await readJsonObject(json)
    : csv
      ? await readInfoCsv(csv)
      : { object: {}, warnings: [] };
  const system = numberIn(jsonMember(info, 'start_time_system_s', 'Start Time (System)'));
  const synced = numberIn(jsonMember(info, 'start_time_synced_s', 'Start Time (Synced)'));
  if (!isUsableTime(system ?? 0) || !isUsableTime(synced ?? 0))
    throw new PhysiolensError(
      'CORRUPT_FILE',
      `${(json ?? csv ?? folder).name} has a start time that is not in seconds.`,
    );
  const startTime = system === undefined ? undefined : toNanoseconds(system, NS_PER_S);
  const size = /^(\d+)\s*x\s*(\d+)$/i.exec(textMember(info, 'World Camera Resolution') ?? '');
  const elapsed = /^(\d+):(\d+):(\d+)$/.exec(textMember(info, 'Duration Time') ?? '')?.slice(1);
  return {
    info,
    id: textMember(info, 'recording_uuid'),
    durationS: numberIn(jsonMember(info, 'duration_s')) ?? elapsed?.reduce((sum, part) => 60 * sum + Number(part), 0),
    dataFormatVersion: textMember(info, 'meta_version', 'Data Format Version'),
    clock:
      startTime === undefined || synced === undefined
        ? undefined
        : { startTime, offsetNs: startTime - toNanoseconds(synced, NS_PER_S) },
    size: size ? [Number(size[1]), Number(size[2])] : undefined,
    warnings,
  };
}

/** What a player's `export_info.csv` says. It does not link the clock to Unix time. */
export async function describeExport(folder: Folder): Promise<CoreDescription> {
  const file = await folder.find(EXPORT_INFO_FILE);
  const { object: info, warnings } = file ? await readInfoCsv(file) : { object: {}, warnings: [] };
  const range =
    /^(\S+) - (\S+)$/
      .exec(textMember(info, 'Absolute Time Range') ?? '')
      ?.slice(1)
      .map(numberIn) ?? [];
  const [first = NaN, last = NaN] = range;
  return {
    info,
    id: undefined,
    durationS: last >= first ? last - first : undefined,
    dataFormatVersion: textMember(info, 'Data Format Version'),
    clock: undefined,
    firstS: isUsableTime(first) ? first : undefined,
    size: undefined,
    warnings,
  };
}
