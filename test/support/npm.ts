import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, expectExit, start, temporaryFolder } from './project';

export const QUIETLY = ['--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error'];

// npm passes its settings down, and among them this project's folder.
const env = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^npm_(config_(local_)?prefix|package|lifecycle)/.test(name))
    .map((name) => [name, undefined]),
);

export const tryIn = (cwd, command, ...args) => start(command, args, { cwd, env }).ended;

export const runIn = async (...given) => expectExit(await tryIn(...given), 0);

/** Installs the package in a project, from its tarball. */
export async function installIn(folder) {
  const packed = temporaryFolder();
  await runIn(ROOT, 'npm', 'pack', '--ignore-scripts', '--pack-destination', packed);
  await runIn(folder, 'npm', 'install', ...QUIETLY, join(packed, readdirSync(packed)[0]));
}
