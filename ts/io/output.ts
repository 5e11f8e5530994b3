import { platform } from '#platform';
import { describeValue, invalidInput } from '../runtime/errors.js';
import { boolean, type Rules } from '../runtime/options.js';

/** What every function that writes a file accepts. */
export interface SaveOptions {
  /** Replace a file that is already there. Default: false, which makes that an `ALREADY_EXISTS` error. */
  overwrite?: boolean;
}

export const saveRules: Rules<SaveOptions> = { overwrite: boolean };

type Chunk = string | Uint8Array;

/** The local path that a caller named as a destination. */
export function outputPath(destination: string | URL): string {
  const files = platform.files();
  const named = typeof destination === 'string' || destination instanceof URL;
  const path = named ? platform.pathOf(destination) : undefined;
  if (!path) throw invalidInput(`The destination must be a path on this machine, not ${describeValue(destination)}.`);
  return files.join(path);
}

/** Writes a file whole or not at all. Text is written as UTF-8. */
export async function writeFile(
  destination: string | URL,
  content: Chunk | Iterable<Chunk> | AsyncIterable<Chunk>,
  { overwrite = false }: SaveOptions = {},
): Promise<void> {
  const file = await platform.files().create(outputPath(destination), overwrite);
  try {
    for await (const chunk of typeof content === 'string' || content instanceof Uint8Array ? [content] : content) {
      await file.write(typeof chunk === 'string' ? new TextEncoder().encode(chunk) : chunk);
    }
    await file.commit();
  } finally {
    await file.discard();
  }
}
