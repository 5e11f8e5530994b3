import { selectorRule, type Slice } from '../../../media/video/slice/selection.js';
import { checkedAsUsage, type Arguments } from './arguments.js';

/** A flag that takes one index, or `start:stop:step`. */
export function selectorFlag(args: Arguments, name: string): number | Slice | undefined {
  const text = args.text(name);
  if (text === undefined) return undefined;
  return checkedAsUsage(() => selectorRule(/^\s*[+-]?\d+\s*$/.test(text) ? Number(text) : text, `--${name}`));
}
