import { parse } from 'node:path';
import type { TaskOptions } from '../../runtime/tasks/task.js';
import { markerPhoto, recording, refillVideo } from '../../subpaths/sample.js';
import { UsageError } from './shell/arguments.js';
import type { Command } from './shell/command.js';
import { OutputFolder } from './shell/output-folder.js';

/** Resolves to the paths of the files. */
type Writer = (out: string, overwrite: boolean, task: TaskOptions) => Promise<string[]>;

function oneFile(ending: string, make: (task: TaskOptions) => Promise<Uint8Array>): Writer {
  return async (out, overwrite, task) => {
    const { dir, base } = parse(out);
    if (!base.toLowerCase().endsWith(ending)) throw new UsageError(`--out must end in ${ending} for this sample.`);
    await new OutputFolder(dir || '.', overwrite, []).write(base, await make(task));
    return [out];
  };
}

const SAMPLES = new Map<string, { readonly out: string; readonly write: Writer }>([
  ['refill', { out: 'refill.mp4', write: oneFile('.mp4', refillVideo) }],
  [
    'recording',
    { out: 'recording', write: async (out, overwrite, task) => (await recording(task)).save(out, { overwrite }) },
  ],
  ['marker-photo', { out: 'markers.jpg', write: oneFile('.jpg', () => markerPhoto()) }],
]);

export const sampleCommand: Command = {
  usage: '<refill|recording|marker-photo> [--out PATH]',
  description: [
    'Generates data to try the other commands on. None of it comes from a person.',
    '  refill        An .mp4 of a finger that presses on skin',
    "  recording     A folder in Pupil Cloud's format, of gaze on a screen with four markers",
    '  marker-photo  A .jpg of a wall with four calibration markers',
  ].join('\n'),
  flags: {
    out: { value: 'PATH', help: 'Where to write (default: refill.mp4, recording or markers.jpg)' },
    overwrite: { help: 'Replace files that are already there' },
  },
  examples: ['physiolens sample refill', 'physiolens sample recording --out demo'],
  async run(args, terminal, signal) {
    const [name] = args.positionals;
    const sample = args.positionals.length === 1 ? SAMPLES.get(name) : undefined;
    if (!sample) throw new UsageError(`Name one sample: ${[...SAMPLES.keys()].join(', ')}.`);
    const out = args.text('out') ?? sample.out;
    const files = await sample.write(out, args.has('overwrite'), { signal, onProgress: terminal.progress(name) });
    terminal.print(`Wrote ${out}`);
    terminal.printJson({ files });
    return 0;
  },
};
