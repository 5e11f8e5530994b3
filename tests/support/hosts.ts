// The Nodes and frameworks that scripts/toolchain/hosts.sh installs.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { userEnv } from './packed.js';

const { PHYSIOLENS_HOSTS, PHYSIOLENS_CACHE, XDG_CACHE_HOME = join(homedir(), '.cache') } = process.env;

const cache = PHYSIOLENS_CACHE ?? join(XDG_CACHE_HOME, 'physiolens');

export const HOSTS = PHYSIOLENS_HOSTS ?? join(cache, 'hosts/node_modules');

const nodeOf = (major) => process.env[`PHYSIOLENS_NODE_${major}`] ?? join(cache, `node-${major}/env/bin/node`);

/** The oldest that is supported, and the newest. */
export const NODES = { 20: nodeOf(20), 26: nodeOf(26) };

/** In CI nothing is skipped, so what is missing there fails. */
export const hasHosts = Boolean(process.env.CI) || existsSync(HOSTS);

export const describeWithHosts = (name, body) =>
  describe.skipIf(!hasHosts)(`${name} (needs scripts/toolchain/hosts.sh)`, body);

export const hostEnv = { ...userEnv, NEXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1' };

/** Runs a program that must succeed, and returns what it printed. */
export function runNode(node, cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(node, args, { cwd, env: hostEnv, encoding: 'utf8', timeout: 900_000 });
  expect(status, stdout + stderr).toBe(0);
  return { stdout, stderr };
}
