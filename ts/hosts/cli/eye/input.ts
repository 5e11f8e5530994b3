import { messageOf } from '../../../runtime/errors.js';
import {
  open,
  openEvents,
  openStream,
  Epochs,
  type Events,
  type Recording,
  type Stream,
} from '../../../subpaths/neon.js';
import { UsageError, type Arguments, type Flag } from '../shell/arguments.js';
import { openOptions } from '../shell/recording-flags.js';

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

  stream(name: 'gaze' | 'eyeStates'): Promise<Stream> {
    const { signal } = this;
    return (
      this.recording?.[name]({ signal }) ?? openStream(this.path, { decimal: openOptions(this.args).decimal, signal })
    );
  }

  fixations(): Promise<Events> {
    const { signal } = this;
    return (
      this.recording?.fixations({ signal }) ??
      openEvents(this.path, { type: 'fixations', decimal: openOptions(this.args).decimal, signal })
    );
  }

  /** From the flag of that name, or else from the recording. */
  async events(name: 'blinks' | 'events'): Promise<Events | undefined> {
    const [file, { signal }] = [this.args.text(name), this];
    if (file !== undefined) return openEvents(file, { decimal: openOptions(this.args).decimal, signal });
    return this.recording?.has(name) ? this.recording[name]({ signal }) : undefined;
  }

  /** The epochs that `epochFlags` ask for, if they ask for any. */
  async epochs<Source extends Stream | Events>(
    source: Source,
    wanted: WantedEpochs | undefined,
  ): Promise<Epochs<Source> | undefined> {
    if (!wanted) return undefined;
    const events = await this.events('events');
    if (!events) throw new UsageError(`${this.path} has no events. Name their file with --events.`);
    return Epochs.fromEvents(source, events, wanted);
  }
}

interface WantedEpochs {
  readonly name: string | RegExp | undefined;
  readonly before: { readonly s: number };
  readonly after: { readonly s: number };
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

function patternOf(source: string | undefined): RegExp | undefined {
  try {
    return source === undefined ? undefined : new RegExp(source);
  } catch (error) {
    throw new UsageError(`--event-pattern: ${messageOf(error)}.`);
  }
}

export function wantedEpochs(args: Arguments, beforeS: number, afterS?: number): WantedEpochs | undefined {
  if (args.has('event') && args.has('event-pattern'))
    throw new UsageError('Give --event or --event-pattern, not both.');
  if (!['event', 'event-pattern', 'events'].some((flag) => args.has(flag))) {
    if (args.has('before') || args.has('after')) throw new UsageError('--before and --after need --event.');
    return undefined;
  }
  const [before, after] = [args.number('before') ?? beforeS, args.number('after') ?? afterS];
  if (after === undefined) throw new UsageError('--after is required with events.');
  return {
    name: args.text('event') ?? patternOf(args.text('event-pattern')),
    before: { s: before },
    after: { s: after },
  };
}
