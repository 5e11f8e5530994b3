#!/usr/bin/env node
import { run } from './run.js';

// The first Ctrl-C lets the work stop and remove its unfinished files; a second one ends the process at once.
const interruption = new AbortController();
for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => interruption.abort());

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

process.exitCode = await run(process.argv.slice(2), process.stdout, process.stderr, interruption.signal);
