import { openRules, type OpenOptions } from '../../../media/video/open.js';
import { readOptions } from '../../../runtime/options.js';
import { checkedAsUsage, type Arguments, type Flag } from './arguments.js';

/** The flags of every command that opens a video by itself. */
export const VIDEO_FLAGS: Readonly<Record<string, Flag>> = {
  'frame-rate': { value: 'HZ', help: 'For a video without timestamps: .h264, a folder of pictures or a TIFF stack' },
  track: { value: 'N', help: 'Which video track, from 0, where a file has several' },
};

export function videoOptions(args: Arguments): Pick<OpenOptions, 'frameRate' | 'track'> {
  const options = { frameRate: args.number('frame-rate'), track: args.number('track') };
  return checkedAsUsage(() =>
    readOptions('The command', options, { frameRate: openRules.frameRate, track: openRules.track }),
  );
}
