import { messageOf, PhysiolensError } from '../../runtime/errors.js';
import { nearestName } from '../../runtime/nearest-name.js';
import { COMMANDS } from './commands.js';
import { Arguments, UsageError } from './shell/arguments.js';
import { COMMON_FLAGS, helpFor } from './shell/command.js';
import { Terminal, type OutputStream } from './shell/terminal.js';
import { packageVersion } from './shell/version.js';

function overview(): string {
  const rows = Object.entries(COMMANDS).map(([name, { summary }]) => `  ${name.padEnd(11)}${summary}`);
  return [
    'Usage: physiolens <command> [options]',
    ['Commands:', ...rows].join('\n'),
    'Run "physiolens <command> --help" for its options and examples, and "physiolens --version" for the version.',
  ].join('\n\n');
}

/** Runs one command line, and resolves to its exit status: 0, 1 (failed) or 2 (misused). */
export async function run(words: string[], out: OutputStream, err: OutputStream, signal: AbortSignal): Promise<number> {
  const [name = '', ...rest] = words;
  if (name === '--version') {
    out.write(`${packageVersion()}\n`);
    return 0;
  }
  if (name === 'help' && Object.hasOwn(COMMANDS, rest[0])) return run([rest[0], '--help'], out, err, signal);
  if (['', '--help', '-h', 'help'].includes(name)) {
    (name ? out : err).write(`${overview()}\n`);
    return name ? 0 : 2;
  }

  const terminal = new Terminal(out, err, rest.includes('--json'));
  const known = Object.hasOwn(COMMANDS, name);
  try {
    if (!known) {
      throw new UsageError(
        `Unknown command "${name}". Did you mean "${nearestName(name, Object.keys(COMMANDS)) ?? ''}"?`,
      );
    }
    const command = await COMMANDS[name].load();
    const args = new Arguments(rest, { ...command.flags, ...COMMON_FLAGS });
    if (!args.has('help')) return await command.run(args, terminal, signal);
    out.write(`${helpFor(name, command)}\n`);
    return 0;
  } catch (error) {
    const misused = error instanceof UsageError;
    const code = misused ? 'USAGE' : error instanceof PhysiolensError ? error.code : 'INTERNAL';
    terminal.printJson({ error: { code, message: messageOf(error) } });
    terminal.error(messageOf(error) + (misused ? `\nSee "physiolens ${known ? `${name} ` : ''}--help".` : ''));
    return misused ? 2 : 1;
  } finally {
    terminal.clearProgress();
  }
}
