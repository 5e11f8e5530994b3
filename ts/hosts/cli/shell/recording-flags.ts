import { readOptions } from '../../../runtime/options.js';
import { openRules, type OpenOptions } from '../../../tracking/recording/open.js';
import { checkedAsUsage, type Arguments, type Flag } from './arguments.js';

/** The flags of every command that opens a recording. */
export const OPEN_FLAGS: Readonly<Record<string, Flag>> = {
  decimal: { value: 'point|comma', help: 'The decimal mark of CSV files whose numbers do not show it' },
  'scene-video': { value: 'NAME', help: "The scene video's file, where a Cloud recording has several videos" },
  resolution: { value: 'W,H', help: "The world camera's size, where a Pupil Core recording does not state it" },
};

export function openOptions(args: Arguments): OpenOptions {
  const mark = args.choice('decimal', ['point', 'comma']);
  const options = {
    decimal: mark && { point: '.', comma: ',' }[mark],
    sceneVideo: args.text('scene-video'),
    resolution: args.numbers('resolution'),
  };
  return checkedAsUsage(() => readOptions('The command', options as OpenOptions, openRules));
}
