import { messageOf } from '../../../runtime/errors.js';
import { cutTrials, type TrialOptions } from '../../../subpaths/eye.js';
import {
  open,
  openDataset,
  openEvents,
  openStream,
  openTable,
  type Epochs,
  type Events,
  type Recording,
  type Stream,
  type Table,
} from '../../../subpaths/neon.js';
import { recordingParts } from '../../../table/parts.js';
import { SECTION_TIMES } from '../../../tracking/recording/cloud/sections.js';
import { UsageError, type Arguments, type Flag } from '../shell/arguments.js';
import { chosenRows, fileOptions, openOptions } from '../shell/recording-flags.js';

export const isTableFile = (path: string): boolean => /\.(csv|tsv|txt|raw)$/i.test(path);

export const BLINKS_FLAG: Readonly<Record<string, Flag>> = {
  blinks: { value: 'FILE', help: 'Blinks, where the input is one table or its own will not do' },
};

/** A recording or one table, with the files that flags put in place of its parts. */
export class EyeInput {
  private constructor(
    readonly path: string,
    readonly recording: Recording | undefined,
    private readonly args: Arguments,
    private readonly signal: AbortSignal,
  ) {}

  /** Opens the command's one positional argument. */
  static async open(args: Arguments, signal: AbortSignal): Promise<EyeInput> {
    if (args.positionals.length !== 1) throw new UsageError('Name one recording, or one CSV file.');
    const [[path], options] = [args.positionals, openOptions(args)];
    return new EyeInput(path, isTableFile(path) ? undefined : await open(path, { ...options, signal }), args, signal);
  }

  async stream(name: 'gaze' | 'eyeStates'): Promise<Stream> {
    const { args, recording, signal } = this;
    if (recording) return recording[name]({ signal });
    return chosenRows(await openStream(this.path, { ...fileOptions(args), signal }), args);
  }

  async fixations(): Promise<Events> {
    const { args, recording, signal } = this;
    if (recording) return recording.fixations({ signal });
    return chosenRows(await openEvents(this.path, { ...fileOptions(args), type: 'fixations', signal }), args);
  }

  /** From the flag of that name, or else from the recording. */
  async events(name: 'blinks' | 'events'): Promise<Events | undefined> {
    const [file, { signal }] = [this.args.text(name), this];
    if (file !== undefined) return openEvents(file, { ...fileOptions(this.args), signal });
    return this.recording?.has(name) ? this.recording[name]({ signal }) : undefined;
  }

  /** From when the fixations' times count: the recording's start, or those of an enrichment's sections. */
  async origin(fixations: Events): Promise<bigint | Table | undefined> {
    const { args, recording, signal } = this;
    const file = args.text('sections');
    if (file !== undefined) return openTable(file, { decimal: fileOptions(args).decimal, signal });
    if (!recording || recordingParts(fixations).length === 1) return recording?.startTime;
    const { sections } = await openDataset(this.path, { ...openOptions(args), signal });
    return sections.has(SECTION_TIMES[0]) ? sections : undefined;
  }

  /** The epochs that `epochFlags` ask for, if they ask for any. */
  async epochs<Source extends Stream | Events>(
    source: Source,
    wanted: TrialOptions | undefined,
  ): Promise<Epochs<Source> | undefined> {
    if (!wanted) return undefined;
    const events = await this.events('events');
    if (!events) throw new UsageError(`${this.path} has no events. Name their file with --events.`);
    return cutTrials(source, events, wanted);
  }
}

export function epochFlags(beforeS: number, afterS?: number): Record<string, Flag> {
  return {
    event: { value: 'NAME', help: 'Cut an epoch around each event of this name' },
    'event-pattern': { value: 'REGEX', help: 'Or around each event whose name matches' },
    events: { value: 'FILE', help: "The events, in place of the recording's; without a name, all of them count" },
    before: { value: 'S', help: `Seconds before each event (default ${beforeS})` },
    after: { value: 'S', help: `Seconds after each event${afterS === undefined ? '' : ` (default ${afterS})`}` },
  };
}

export const END_FLAGS: Readonly<Record<string, Flag>> = {
  'end-event': { value: 'NAME', help: 'In place of --after: end each at the next event of this name' },
  'end-pattern': { value: 'REGEX', help: 'Or at the next event whose name matches' },
};

/** From one flag that takes a name, or another that takes a pattern. */
function eventChoice(args: Arguments, nameFlag: string, patternFlag: string): string | RegExp | undefined {
  const pattern = args.text(patternFlag);
  if (pattern === undefined) return args.text(nameFlag);
  if (args.has(nameFlag)) throw new UsageError(`Give --${nameFlag} or --${patternFlag}, not both.`);
  try {
    return new RegExp(pattern);
  } catch (error) {
    throw new UsageError(`--${patternFlag}: ${messageOf(error)}.`);
  }
}

/** What `epochFlags` and `END_FLAGS` ask for, if anything. The numbers are the command's defaults. */
export function wantedTrials(args: Arguments, beforeS: number, afterS?: number): TrialOptions | undefined {
  const [start, end] = [eventChoice(args, 'event', 'event-pattern'), eventChoice(args, 'end-event', 'end-pattern')];
  if (start === undefined && !args.has('events')) {
    if (args.has('before') || args.has('after')) throw new UsageError('--before and --after need --event.');
    if (end !== undefined) throw new UsageError('An end needs --event or --event-pattern.');
    return undefined;
  }
  const after = args.number('after') ?? afterS;
  if (after === undefined && end === undefined)
    throw new UsageError('--after is required with events, or else --end-event.');
  if (after !== undefined && end !== undefined)
    throw new UsageError('Give --after or an event that ends each, not both.');
  return { start, end, beforeS: args.number('before') ?? beforeS, afterS: after };
}
