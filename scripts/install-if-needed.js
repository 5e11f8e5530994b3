// Lets any npm script be the first command in a fresh clone. It runs before anything is installed, so it is plain
// JavaScript with no imports beyond Node's.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** @typedef {{ version?: string, optional?: boolean }} LockedPackage */

/** @type {(path: string) => Partial<Record<string, LockedPackage>>} */
function packagesIn(path) {
  /** @type {unknown} */
  const lock = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : { packages: {} };
  return /** @type {{ packages: Record<string, LockedPackage> }} */ (lock).packages;
}

const installed = packagesIn('node_modules/.package-lock.json');
const complete = Object.entries(packagesIn('package-lock.json')).every(
  ([path, wanted]) => path === '' || wanted?.optional || installed[path]?.version === wanted?.version,
);
if (!complete) {
  process.exitCode = spawnSync('npm ci --include=dev --ignore-scripts', { shell: true, stdio: 'inherit' }).status ?? 1;
}
