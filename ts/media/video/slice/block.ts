import { invalidInput } from '../../../runtime/errors.js';
import { pictureOver } from '../../picture/packed.js';
import { Frame } from '../read/frame.js';
import type { Axis, Ranges } from './selection.js';

/** Samples from 0 to 255 in an array of any number of axes, as plain data. */
export interface Block {
  /** In C order: the last axis varies fastest. */
  readonly data: Uint8Array;
  readonly shape: readonly number[];
  /** What each entry of `shape` counts. */
  readonly axes: readonly Axis[];
}

/** What a view holds at one index of an axis. */
export interface IndexedBlock extends Block {
  /** That index, in the whole video. */
  readonly index: number;
}

/** The picture format of a selection of channels. Three in reverse order are still shown in their true colours. */
export function formatOf({ channel }: Ranges): 'GRAY' | 'RGB' | 'BGR' {
  if (channel.count === 1) return 'GRAY';
  if (channel.count === 3) return channel.step > 0 ? 'RGB' : 'BGR';
  throw invalidInput(
    `A picture has one channel or three, and this view has ${channel.count}. Use read() or along() for its numbers.`,
  );
}

/** A block along time, y or x as a picture: of the other two axes, the earlier runs down and the later across. */
export function frameOf({ data, index }: IndexedBlock, ranges: Ranges, along: Axis, time: number): Frame {
  const [height, width] = (['time', 'y', 'x'] as const)
    .filter((axis) => axis !== along)
    .map((axis) => ranges[axis].count);
  return new Frame(pictureOver(data, formatOf(ranges), { width, height }), index, time);
}
