import { join } from 'node:path';
import { readJson, type JsonObject } from '../../io/json.js';
import { withSource } from '../../io/source.js';
import { PhysiolensError } from '../../runtime/errors.js';
import { readOptions } from '../../runtime/options.js';
import { bidsExport, cloudExport, type BidsOptions } from '../../subpaths/export.js';
import { openDataset, type Recording } from '../../subpaths/neon.js';
import { bidsRules } from '../../tracking/export/bids.js';
import { folderNameOf } from '../../tracking/recording/dataset.js';
import { textMember } from '../../tracking/recording/model/info.js';
import { checkedAsUsage, UsageError, type Arguments } from './shell/arguments.js';
import type { Command } from './shell/command.js';
import { OPEN_FLAGS, openOptions } from './shell/recording-flags.js';

const FLAGS_OF = { bids: ['subject', 'session', 'task', 'acquisition', 'run', 'only'], cloud: ['no-video'] };

function bidsOptions(args: Arguments, metadata: unknown): BidsOptions {
  const labels = Object.fromEntries(
    ['subject', 'session', 'task', 'acquisition'].map((name) => [name, args.text(name)]),
  );
  const options = { ...labels, run: args.number('run'), only: args.choice('only', ['eye', 'motion']), metadata };
  return checkedAsUsage(() => readOptions('The command', options as BidsOptions, bidsRules));
}

/** Wearers become subjects 01, 02, … in the dataset's order, and one wearer's recordings become runs in order of time. */
function bidsLabels(recordings: readonly Recording[], given: BidsOptions): BidsOptions[] {
  const wearers = recordings.map((recording, i) => given.subject ?? textMember(recording.info, 'wearer_id') ?? i);
  const subjects = [...new Set(wearers)];
  return recordings.map((recording, i) => {
    const own = recordings
      .filter((_, other) => wearers[other] === wearers[i])
      .sort((a, b) => Number(a.startTime - b.startTime));
    const subject = given.subject ?? String(subjects.indexOf(wearers[i]) + 1).padStart(2, '0');
    return { ...given, subject, run: own.length > 1 ? (given.run ?? 1) + own.indexOf(recording) : given.run };
  });
}

/** A folder for each recording, under its own name where that is plain and unique. */
function cloudFolders(recordings: readonly Recording[]): string[] {
  if (recordings.length === 1) return [''];
  const names = recordings.map((recording) => folderNameOf(recording).replace(/[^\p{L}\p{N} _+.-]|^\./gu, '_'));
  const unique = new Set(names.map((name) => name.toLowerCase())).size === names.length;
  return unique ? names : names.map((name, i) => `${i + 1}-${name}`);
}

export const exportCommand: Command = {
  usage: '<recording> --format bids|cloud --out DIR',
  description:
    'Writes a recording as a BIDS dataset, or in the layout of a Pupil Cloud download. Of a folder or zip of\nrecordings, each gets a folder (cloud), or each wearer a numbered subject and each recording a run (bids).',
  flags: {
    format: { value: 'bids|cloud', help: 'What to write' },
    out: { value: 'DIR', help: 'Where to write it' },
    overwrite: { help: 'Replace files that are already there' },
    metadata: {
      value: 'FILE',
      help: 'JSON to add: for cloud to info.json; for bids under "dataset", "eye" and "motion"',
    },
    subject: { value: 'LABEL', help: "BIDS subject (default 01; never the wearer's name)" },
    session: { value: 'LABEL', help: 'BIDS session' },
    task: { value: 'LABEL', help: 'BIDS task (default recording)' },
    acquisition: { value: 'LABEL', help: 'BIDS acquisition' },
    run: { value: 'N', help: 'BIDS run' },
    only: { value: 'eye|motion', help: 'Write only one kind of BIDS data' },
    'no-video': { help: 'Leave the videos out of a Cloud export' },
    ...OPEN_FLAGS,
  },
  examples: [
    'physiolens export recordings/2025-05-07 --format cloud --out converted',
    'physiolens export recordings/2025-05-07 --format bids --subject 07 --task reading --out study',
  ],
  async run(args, terminal, signal) {
    if (args.positionals.length !== 1) throw new UsageError('Name one recording, or one folder or zip of them.');
    args.required('format');
    const [format, out] = [args.choice('format', ['bids', 'cloud']), args.required('out')];
    const other = format === 'bids' ? 'cloud' : 'bids';
    const stray = FLAGS_OF[other].find((flag) => args.has(flag));
    if (stray) throw new UsageError(`--${stray} is for --format ${other}.`);
    const metadataFile = args.text('metadata');
    const extra = metadataFile === undefined ? undefined : await withSource(metadataFile, readJson);
    terminal.warn(extra?.warnings ?? []);
    if (/\.csv$/i.test(args.positionals[0]))
      throw new UsageError('A whole recording is exported. Name the folder that this file is in.');
    const given = format === 'bids' ? bidsOptions(args, extra?.value) : {};

    const dataset = await openDataset(args.positionals[0], { ...openOptions(args), signal });
    terminal.warn(dataset.warnings);
    const [labels, folders] = [bidsLabels(dataset.recordings, given), cloudFolders(dataset.recordings)];
    const results = [];
    for (const [i, recording] of dataset.recordings.entries()) {
      const task = { signal, onProgress: terminal.progress(recording.name) };
      const folder = format === 'bids' ? out : join(out, folders[i]);
      try {
        const exported =
          format === 'bids'
            ? await bidsExport(recording, { ...labels[i], ...task })
            : await cloudExport(recording, {
                video: !args.has('no-video'),
                metadata: extra?.value as JsonObject | undefined,
                ...task,
              });
        const files = await exported.save(folder, { overwrite: args.has('overwrite'), ...task });
        const { subject, run } = format === 'bids' ? labels[i] : { subject: undefined, run: undefined };
        terminal.warn(exported.warnings);
        terminal.print(
          `${recording.name} → ${folder}${subject ? `, sub-${subject}` : ''}${run === undefined ? '' : `, run-${run}`}: ${files.length} files`,
        );
        results.push({ name: recording.name, id: recording.id, subject, run, files, warnings: exported.warnings });
      } catch (error) {
        if (dataset.length === 1 || !(error instanceof PhysiolensError) || error.code === 'CANCELLED') throw error;
        terminal.error(error.message);
        results.push({ name: recording.name, id: recording.id, error: { code: error.code, message: error.message } });
      } finally {
        await recording.close();
      }
    }
    terminal.printJson({ format, out, recordings: results, warnings: dataset.warnings });
    return results.some((result) => 'error' in result) ||
      dataset.warnings.some(({ code }) => code === 'UNREADABLE_FILE')
      ? 1
      : 0;
  },
};
