import { run } from '../../ts/hosts/cli/run.js';

/** Runs a command line in this process. */
export async function physiolens(...words) {
  const output = { stdout: '', stderr: '' };
  const stream = (name) => ({ write: (text) => (output[name] += text) });
  const status = await run(words, stream('stdout'), stream('stderr'), new AbortController().signal);
  return { status, ...output };
}
