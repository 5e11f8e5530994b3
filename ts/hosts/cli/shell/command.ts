import type { Arguments, Flag } from './arguments.js';
import type { Terminal } from './terminal.js';

export interface Command {
  /** What follows the command's name in its usage line. */
  readonly usage: string;
  readonly description: string;
  /** Beside `--json` and `--help`, which every command has. */
  readonly flags: Readonly<Record<string, Flag>>;
  /** Whole command lines. */
  readonly examples: readonly string[];
  /** Resolves to the exit status: 1 where some of the work failed. `signal` fires on Ctrl-C. */
  run(args: Arguments, terminal: Terminal, signal: AbortSignal): Promise<0 | 1>;
}

export const COMMON_FLAGS: Readonly<Record<string, Flag>> = {
  json: { help: 'Print the result as JSON, and nothing else, on standard output' },
  help: { help: 'Show this help' },
};

export function helpFor(name: string, command: Command): string {
  const flags = Object.entries({ ...command.flags, ...COMMON_FLAGS }).map(
    ([flag, { value, help }]) => [value ? `--${flag} ${value}` : `--${flag}`, help] as const,
  );
  const width = Math.max(...flags.map(([flag]) => flag.length));
  return [
    `Usage: physiolens ${name} ${command.usage}`,
    command.description,
    ['Options:', ...flags.map(([flag, help]) => `  ${flag.padEnd(width)}  ${help}`)].join('\n'),
    ['Examples:', ...command.examples.map((example) => `  ${example}`)].join('\n'),
  ].join('\n\n');
}
