import { selectorRule, type Slice } from '../../../media/video/slice/selection.js';
import type { FrameSpan } from '../../../media/video/slice/span.js';
import { checkedAsUsage, UsageError, type Arguments, type Flag } from './arguments.js';

/** A flag that takes one index, or `start:stop:step`. */
export function selectorFlag(args: Arguments, name: string): number | Slice | undefined {
  const text = args.text(name);
  if (text === undefined) return undefined;
  return checkedAsUsage(() => selectorRule(/^\s*[+-]?\d+\s*$/.test(text) ? Number(text) : text, `--${name}`));
}

export const SECONDS_FLAGS: Readonly<Record<string, Flag>> = {
  'from-time': { value: 'S', help: 'In place of --time: start so many seconds into the video' },
  'to-time': { value: 'S', help: 'In place of --time: end there' },
};

/** What `SECONDS_FLAGS` ask for, if either is given. */
export function secondsFlags(args: Arguments): FrameSpan | undefined {
  const fromS = args.number('from-time');
  const toS = args.number('to-time');
  if (fromS === undefined && toS === undefined) return undefined;
  if (args.has('time'))
    throw new UsageError('--time counts frames, and --from-time and --to-time seconds. Give one or the other.');
  if ((fromS ?? -Infinity) > (toS ?? Infinity)) throw new UsageError('--from-time is after --to-time.');
  return { fromS, toS };
}
