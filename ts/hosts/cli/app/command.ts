import { once } from 'node:events';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { PhysiolensError } from '../../../runtime/errors.js';
import { UsageError } from '../shell/arguments.js';
import type { Command } from '../shell/command.js';
import { serveApp } from './server.js';

/** Browsers remember the camera's permission by port, so the same one is tried first. */
const USUAL_PORT = 8417;

export const appCommand: Command = {
  usage: '[--port N]',
  description:
    'Serves the browser app to this computer alone, until Ctrl-C. Files that you open in it stay in the browser.',
  flags: { port: { value: 'N', help: `The port; 0 takes any. Default: ${USUAL_PORT}, or any if that is taken` } },
  examples: ['physiolens app', 'physiolens app --port 9000'],
  async run(args, terminal, signal) {
    if (args.positionals.length > 0) throw new UsageError('The app takes no files here. Drop them on its page.');
    const port = args.number('port');
    if (port !== undefined && !(Number.isInteger(port) && port >= 0 && port < 2 ** 16)) {
      throw new UsageError('--port must be a whole number from 0 to 65535.');
    }
    const folder = join(dirname(createRequire(import.meta.url).resolve('physiolens/package.json')), 'dist/browser');
    const { server, url } = await serveApp(folder, port ?? USUAL_PORT).catch((error: unknown) => {
      if (port === undefined && error instanceof PhysiolensError && error.code === 'IO_ERROR')
        return serveApp(folder, 0);
      throw error;
    });
    terminal.print(`Open ${url} in your browser. Ctrl-C stops the server.`);
    terminal.printJson({ url });
    if (!signal.aborted) await once(signal, 'abort');
    server.close();
    server.closeAllConnections();
    return 0;
  },
};
