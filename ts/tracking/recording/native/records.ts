import { readRecords } from '../../../io/binary-records.js';
import type { Column } from '../../../io/csv/index.js';
import type { ByteSource } from '../../../io/source.js';
import { decodeText } from '../../../io/text.js';
import { readLocation, withLocation, type Folder } from '../../../io/tree/index.js';
import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import type { TaskOptions } from '../../../runtime/tasks/task.js';
import { sliceRows, stackRows, TIMESTAMP } from '../../../table/columns.js';
import { parseDtype, recordType, type RecordType } from './dtype.js';
import { EARLY_EYE_STATE_FIELDS, NATIVE_FIELDS, type NativeStream } from './fields.js';
import { readTimes } from './parts.js';
import { readProtobufImu } from './protobuf-imu.js';

export type Columns = Map<string, Column>;

export const rowCount = (columns: ReadonlyMap<string, Column>): number => [...columns.values()].at(0)?.length ?? 0;

export const joinParts = (parts: readonly Columns[]): Columns => (parts.length === 1 ? parts[0] : stackRows(parts));

/** Reads the parts of a native recording's streams for one load, and gathers the warnings. */
export class NativeReader {
  readonly warnings: Warning[] = [];

  constructor(
    readonly folder: Folder,
    readonly task: TaskOptions,
  ) {}

  /** A part's records under their table names; `undefined` where it has no `.raw` file. `expected` is its `.time`'s length. */
  async records(stream: NativeStream | 'extimu', stem: string, expected?: number): Promise<Columns | undefined> {
    const location = await this.folder.find(`${stem}.raw`);
    const read = async (file: ByteSource): Promise<Columns> => {
      if (stream !== 'extimu') return this.#unpack(file, stream, await this.#typeOf(stream, file.size, expected));
      const { columns, warnings } = await readProtobufImu(file, this.task);
      this.warnings.push(...warnings);
      return columns;
    };
    return location && withLocation(location, read, this.task.signal);
  }

  /** A part's records with their timestamps, as far as it has both. */
  async timed(stream: NativeStream | 'extimu', stem: string): Promise<Columns | undefined> {
    const times = await readTimes(this.folder, stem, this.warnings, this.task.signal);
    const columns = await this.records(stream, stem, times?.length);
    const timestamps = times ?? columns?.get(TIMESTAMP);
    if (!columns || !timestamps) {
      const message = `${this.folder.name} has no ${stem}.${columns ? 'time' : 'raw'}, so that part was left out.`;
      this.warnings.push({ code: 'PART_MISSING', message });
      return undefined;
    }
    const [records, length] = [rowCount(columns), Math.min(rowCount(columns), timestamps.length)];
    if (records !== timestamps.length) {
      const message = `${stem}.raw in ${this.folder.name} has ${records} records for ${timestamps.length} timestamps. The first ${length} are used.`;
      this.warnings.push({ code: 'COUNT_MISMATCH', message });
    }
    return new Map(
      [...columns.set(TIMESTAMP, timestamps)].map(([name, values]) => [name, sliceRows(values, 0, length)]),
    );
  }

  /** What `read` makes of each part, joined. That no part can be read is an error. */
  async join(stems: readonly string[], read: (stem: string) => Promise<Columns | undefined>): Promise<Columns> {
    const parts: Columns[] = [];
    for (const stem of stems) {
      const part = await read(stem);
      if (part) parts.push(part);
    }
    if (parts.length === 0)
      throw new PhysiolensError('NOT_FOUND', `${this.folder.name} needs both ${stems[0]}.raw and ${stems[0]}.time.`);
    const filled = parts.filter((part) => rowCount(part) > 0);
    return joinParts(filled.length > 0 ? filled : parts.slice(0, 1));
  }

  async #typeOf(stream: NativeStream, bytes: number, expected = 0): Promise<RecordType> {
    const location = await this.folder.find(`${stream}.dtype`);
    if (location)
      return parseDtype(decodeText(await readLocation(location, 2 ** 16), location.name).text, location.name);
    const pairs = NATIVE_FIELDS[stream].map(([name, , type = 'float32']) => [name, type] as const);
    // The file may be an early one, or a later one that lost its .dtype: its size tells which.
    const early = stream === 'eye_state' && !(bytes / 4 / expected > (pairs.length + EARLY_EYE_STATE_FIELDS) / 2);
    return recordType(early ? pairs.slice(0, EARLY_EYE_STATE_FIELDS) : pairs);
  }

  async #unpack(file: ByteSource, stream: NativeStream, { fields, size }: RecordType): Promise<Columns> {
    const length = Math.floor(file.size / size);
    const arrays = fields.map(({ wide }) => (wide ? new BigInt64Array(length) : new Float64Array(length)));
    const take = (view: DataView, at: number, offset: number): number | undefined => {
      const [first, count] = [offset / size, Math.floor((view.byteLength - at) / size)];
      fields.forEach(({ offset: within, littleEndian, read }, i) => {
        const values = arrays[i];
        for (let row = 0; row < count; row++) values[first + row] = read(view, at + row * size + within, littleEndian);
      });
      return count > 0 ? at + count * size : undefined;
    };
    this.warnings.push(...(await readRecords(file, take, this.task)));
    const known = new Map(NATIVE_FIELDS[stream].map(([native, column]) => [native, column]));
    return new Map(fields.map(({ name }, i) => [known.get(name) ?? name, arrays[i]]));
  }
}
