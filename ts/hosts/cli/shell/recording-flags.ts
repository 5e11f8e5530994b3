import { readOptions } from '../../../runtime/options.js';
import type { Table } from '../../../table/index.js';
import { chooseRows } from '../../../tracking/recording/choose.js';
import { openRules, type OpenOptions } from '../../../tracking/recording/open.js';
import type { FileOptions } from '../../../tracking/recording/single-file.js';
import { checkedAsUsage, UsageError, type Arguments, type Flag } from './arguments.js';

/** The flags of every command that opens a recording. */
export const OPEN_FLAGS: Readonly<Record<string, Flag>> = {
  recording: { value: 'NAME|ID|N', help: 'Which recording of a project; without it, they are listed' },
  clock: { value: 'N', help: 'Only this stretch, from 0, of a recording whose clock jumps' },
  edits: { value: 'FILE', help: 'Edits from the app: changed events, the part to analyse and a gaze offset' },
  'post-hoc': { help: 'For Pupil Core, the gaze, pupils and blinks that Pupil Player worked out afterwards' },
  'gaze-mapper': { value: 'NAME', help: 'The one gaze mapper of Pupil Player whose gaze to take' },
  decimal: { value: 'point|comma', help: 'The decimal mark of CSV files whose numbers do not show it' },
  'scene-video': { value: 'NAME', help: "The scene video's file, where a Cloud recording has several videos" },
  resolution: { value: 'W,H', help: "The world camera's size, where a Pupil Core recording does not state it" },
};

export function openOptions(args: Arguments): OpenOptions {
  const mark = args.choice('decimal', ['point', 'comma']);
  const options = {
    recording: args.text('recording'),
    clock: args.number('clock'),
    edits: args.text('edits'),
    postHoc: args.has('post-hoc') || undefined,
    gazeMapper: args.text('gaze-mapper'),
    decimal: mark && { point: '.', comma: ',' }[mark],
    sceneVideo: args.text('scene-video'),
    resolution: args.numbers('resolution'),
  };
  return checkedAsUsage(() => readOptions('The command', options as OpenOptions, openRules));
}

/** The options for opening a single file. */
export function fileOptions(args: Arguments): FileOptions {
  const { decimal, resolution } = openOptions(args);
  return { decimal, resolution };
}

/** Of a table from a single file, the rows that `--recording` and `--clock` ask for. */
export function chosenRows<T extends Table>(table: T, args: Arguments): T {
  const { recording, clock, edits } = openOptions(args);
  if (edits !== undefined) throw new UsageError('--edits needs a recording, and not a single file.');
  const own = recording === undefined ? table : chooseRows(table, String(recording));
  if (clock === undefined) return own;
  const stretches = own.byClock();
  if (clock >= stretches.length)
    throw new UsageError(`--clock must be below ${stretches.length}, the number of stretches.`);
  return stretches[clock];
}
