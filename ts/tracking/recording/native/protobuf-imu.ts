import { readRecords } from '../../../io/binary-records.js';
import type { Column } from '../../../io/csv/index.js';
import type { ByteSource } from '../../../io/source.js';
import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import type { TaskOptions } from '../../../runtime/tasks/task.js';
import { QUATERNION } from '../../../table/columns.js';
import { ACCELERATION, GYRO } from '../model/cloud-columns.js';

const COLUMNS = [...GYRO, ...ACCELERATION, ...QUATERNION];
/** For each field of a message that is a vector: where its parts go in a row, and how many there are. */
const VECTORS = new Map([
  [2, [3, 3]],
  [3, [0, 3]],
  [4, [6, 4]],
]);
const [VARINT, FIXED64, DELIMITED, FIXED32] = [0, 1, 2, 5];

/** Calls `visit` with each field's number, wire type and bytes. False where the message is malformed. */
function eachField(
  view: DataView,
  at: number,
  end: number,
  visit: (field: number, wire: number, from: number, to: number) => boolean,
): boolean {
  const varint = (): number => {
    for (let value = 0, scale = 1; at < end; scale *= 128) {
      const byte = view.getUint8(at++);
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    return NaN;
  };
  while (at < end) {
    const key = varint();
    const wire = key % 8;
    const length =
      wire === VARINT
        ? 0 * varint()
        : wire === DELIMITED
          ? varint()
          : wire === FIXED32
            ? 4
            : wire === FIXED64
              ? 8
              : NaN;
    if (!(at + length <= end) || !visit(Math.floor(key / 8), wire, at, at + length)) return false;
    at += length;
  }
  return true;
}

/** Reads `extimu psN.raw`: protobuf messages, each after its length as a uint16. */
export async function readProtobufImu(
  file: ByteSource,
  task: TaskOptions,
): Promise<{ columns: Map<string, Column>; warnings: Warning[] }> {
  const values = COLUMNS.map((): number[] => []);
  const row = new Float64Array(COLUMNS.length);
  const take = (view: DataView, at: number, offset: number): number | undefined => {
    const end = at + 2 <= view.byteLength ? at + 2 + view.getUint16(at, true) : Infinity;
    if (end > view.byteLength) return undefined;
    row.fill(NaN);
    const sound = eachField(view, at + 2, end, (field, wire, from, to) => {
      const [first, count] = VECTORS.get(field) ?? [0, 0];
      if (count === 0 || wire !== DELIMITED) return true;
      // Protobuf leaves out a part that is zero.
      row.fill(0, first, first + count);
      return eachField(view, from, to, (part, type, start) => {
        if (type === FIXED32 && part >= 1 && part <= count) row[first + part - 1] = view.getFloat32(start, true);
        return true;
      });
    });
    if (!sound) throw new PhysiolensError('CORRUPT_FILE', `${file.name} has a damaged record at byte ${offset}.`);
    row.forEach((value, i) => values[i].push(value));
    return end;
  };
  const warnings = await readRecords(file, take, task);
  return { columns: new Map(COLUMNS.map((name, i) => [name, Float64Array.from(values[i])])), warnings };
}
