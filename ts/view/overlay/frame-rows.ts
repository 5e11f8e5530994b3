import { describeValue, invalidInput } from '../../runtime/errors.js';
import { TIMESTAMP } from '../../table/columns.js';
import { Table } from '../../table/table.js';
import { FRAME_INDEX } from '../../tracking/surface/inputs/columns.js';
import { SAME_TIME_NS } from '../../tracking/surface/inputs/frame-window.js';
import type { OverlaidVideo } from './overlay.js';

/** The rows of a table for each frame that has any. Refuses a table that was made from another video. */
export function rowsByFrame(table: Table, video: OverlaidVideo, name: string): Map<number, number[]> {
  if (!(table instanceof Table)) throw invalidInput(`${name} must be a table, not ${describeValue(table)}.`);
  const timestamps = table.has(TIMESTAMP) ? table.column(TIMESTAMP) : undefined;
  const rows = new Map<number, number[]>();
  table.numbers(FRAME_INDEX).forEach((frame, row) => {
    const fail = (why: string): never => {
      throw invalidInput(
        `Row ${row} of ${name} is for frame ${frame}, ${why}. Give the video that the table was made from.`,
      );
    };
    if (!(Number.isInteger(frame) && frame >= 0 && frame < video.frameCount))
      fail(`but the video's frames are 0 to ${video.frameCount - 1}`);
    if (timestamps && video.timestamps && Math.abs(Number(timestamps[row] - video.timestamps[frame])) > SAME_TIME_NS) {
      fail(`at ${timestamps[row]} ns, but that frame was taken at ${video.timestamps[frame]} ns`);
    }
    const list = rows.get(frame);
    if (list) list.push(row);
    else rows.set(frame, [row]);
  });
  return rows;
}
