import { platform } from '#platform';
import { outputPath, saveRules, writeFile, type SaveOptions } from '../../../io/output.js';
import { describeValue, invalidInput } from '../../../runtime/errors.js';
import { readOptions, rule, type Rules } from '../../../runtime/options.js';
import { taskRules, type TaskOptions } from '../../../runtime/tasks/task.js';
import { names, Table } from '../../../table/table.js';
import { decodeDerivative, encodeDerivative } from './file.js';
import { fingerprint } from './fingerprint.js';

/** Options of `derivatives.remember`. `overwrite` computes the result even if it is there. */
export interface RememberOptions extends SaveOptions, Pick<TaskOptions, 'signal'> {}

/** Options of `derivatives.clear`. */
export interface ClearOptions {
  /** The names to clear. Default: all. */
  include?: string | readonly string[];
  /** The names to keep. */
  exclude?: string | readonly string[];
}

const rememberRules: Rules<RememberOptions> = { ...saveRules, signal: taskRules.signal };
const FILE = /^([\w-]+)\.[\da-f]{16}\.derivative$/;
const nameRule = rule(
  'made of letters, digits, "_" and "-"',
  (value): value is string => typeof value === 'string' && /^[\w-]{1,100}$/.test(value),
);

/** A folder of results, each kept under a name for exactly the inputs that it came from. Needs Node. */
export class Derivatives {
  /** The folder, which is made when the first result is saved. */
  readonly path: string;

  constructor(folder: string | URL) {
    this.path = outputPath(folder);
  }

  /**
   * The table that was saved under this name for these inputs; or else, or with `overwrite`, the one from `compute`,
   * which is then saved. `inputs` is any nesting of plain data, tables and open videos. A damaged file is replaced.
   */
  async remember<Result extends Table>(
    name: string,
    inputs: unknown,
    compute: () => Result | Promise<Result>,
    options?: RememberOptions,
  ): Promise<Result> {
    const { overwrite, signal } = readOptions('derivatives.remember', options, rememberRules);
    if (typeof compute !== 'function') throw invalidInput(`compute must be a function, not ${describeValue(compute)}.`);
    const files = platform.files();
    const key = await fingerprint([nameRule(name, 'name'), inputs], signal);
    const path = files.join(this.path, `${name}.${key.slice(0, 16)}.derivative`);
    const present = !overwrite && (await files.stat(path)) !== undefined;
    const saved = present ? await decodeDerivative(await files.readFile(path), path, key) : undefined;
    if (saved) return saved as Result;

    // The file is begun first, so that a folder which cannot be written fails before the long work.
    await (await files.create(path, true)).discard();
    const table = await compute();
    if (!(table instanceof Table)) throw invalidInput(`compute must give a table, not ${describeValue(table)}.`);
    await writeFile(path, encodeDerivative(table, key), { overwrite: true });
    const damaged = { code: 'DAMAGED_DERIVATIVE', message: `${path} was damaged, so it was computed again.` };
    return present ? table.withColumns({}, { warnings: [damaged] }) : table;
  }

  /** The results in the folder. One name has a file for each set of inputs. */
  async list(): Promise<{ name: string; path: string }[]> {
    const files = platform.files();
    const found = (await files.stat(this.path)) ? await files.list(this.path) : [];
    return found.sort().flatMap((file) => {
      const name = FILE.exec(file)?.[1];
      return name === undefined ? [] : [{ name, path: files.join(this.path, file) }];
    });
  }

  /** Removes results by name, and returns their paths. Other files in the folder are left alone. */
  async clear(options?: ClearOptions): Promise<string[]> {
    const { include, exclude = [] } = readOptions<ClearOptions>('derivatives.clear', options, {
      include: names,
      exclude: names,
    });
    const chosen = (await this.list()).filter(
      ({ name }) => (include?.includes(name) ?? true) && !(exclude as string[]).includes(name),
    );
    for (const { path } of chosen) await platform.files().remove(path);
    return chosen.map(({ path }) => path);
  }
}
