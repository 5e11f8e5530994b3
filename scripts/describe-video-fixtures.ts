// Records what ffmpeg decodes from each clip of a folder, as the tests' reference: times, and a hash of each frame.
import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';

interface Probe {
  streams: { width: number; height: number; pix_fmt: string }[];
  frames: { best_effort_timestamp_time?: string }[];
}

const run = (program: string, args: string[]): string =>
  execFileSync(program, ['-v', 'error', ...args], { encoding: 'utf8' });

/** The formats that the reader unpacks, as what it unpacks them to. */
const UNPACKED: Partial<Record<string, string>> = { pal8: 'gbrp', rgb48be: 'gbrp16le' };

const [folder] = process.argv.slice(2);
const lines = readdirSync(folder)
  .filter((name) => !/^(unsupported|expected)/.test(name))
  .map((name) => {
    const path = `${folder}/${name}`;
    const entries = 'stream=width,height,pix_fmt:frame=best_effort_timestamp_time';
    const probe = JSON.parse(
      run('ffprobe', ['-select_streams', 'v', '-show_entries', entries, '-of', 'json', path]),
    ) as Probe;
    const format = UNPACKED[probe.streams[0].pix_fmt];
    const convert = format ? ['-vf', `${format === 'gbrp' ? 'format=rgb24,' : ''}format=${format}`] : [];
    const decode = [
      '-flags',
      '+bitexact',
      '-i',
      path,
      '-an',
      ...convert,
      '-fps_mode',
      'passthrough',
      '-f',
      'framemd5',
      '-',
    ];
    const hashes = [...run('ffmpeg', decode).matchAll(/, ([\da-f]{8})[\da-f]{24}$/gm)].map((match) => match[1]);
    const times = probe.frames.map((frame) => Number(frame.best_effort_timestamp_time));
    return `${JSON.stringify(name)}: ${JSON.stringify({ times, hashes })}`;
  });
writeFileSync(`${folder}/expected.json`, `{\n${lines.join(',\n')}\n}\n`);
