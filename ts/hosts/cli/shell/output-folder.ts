import { join, resolve } from 'node:path';
import { platform } from '#platform';
import { writeFile } from '../../../io/output.js';
import { PhysiolensError } from '../../../runtime/errors.js';

/** Where a command writes. It keeps what is there unless told to overwrite, and never touches an input. */
export class OutputFolder {
  readonly path: string;
  readonly #overwrite: boolean;
  readonly #inputs: ReadonlySet<string>;

  constructor(path: string, overwrite: boolean, inputs: readonly string[]) {
    this.path = path;
    this.#overwrite = overwrite;
    this.#inputs = new Set(inputs.map((input) => resolve(input)));
  }

  pathOf(name: string): string {
    return join(this.path, name);
  }

  /** Throws if a file of this name is in the way. Call it before long work, to fail early. */
  async checkFree(name: string): Promise<void> {
    const path = this.pathOf(name);
    if (this.#inputs.has(resolve(path))) {
      throw new PhysiolensError('ALREADY_EXISTS', `${path} is an input, and would be replaced. Choose another --out.`);
    }
    if (!this.#overwrite && (await platform.files().stat(path))) {
      throw new PhysiolensError('ALREADY_EXISTS', `${path} already exists. Add --overwrite, or choose another --out.`);
    }
  }

  /**
   * As `checkFree`, but a file that already has this very content is no obstacle, so that a command can be run again.
   * Resolves to whether there is anything to write.
   */
  async checkWritable(name: string, content: string | Uint8Array): Promise<boolean> {
    const [files, path, bytes] = [platform.files(), this.pathOf(name), Buffer.from(content)];
    if ((await files.stat(path))?.size === bytes.length && bytes.equals(await files.readFile(path))) return false;
    await this.checkFree(name);
    return true;
  }

  async write(name: string, content: string | Uint8Array): Promise<void> {
    if (await this.checkWritable(name, content))
      await writeFile(this.pathOf(name), content, { overwrite: this.#overwrite });
  }

  /** When overwriting, removes an earlier run's file that this run has no new version of. */
  async removeStale(name: string): Promise<void> {
    const path = this.pathOf(name);
    if (this.#overwrite && !this.#inputs.has(resolve(path))) await platform.files().remove(path);
  }
}
