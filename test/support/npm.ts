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

export const tryWith = (variables, cwd, command, ...args) =>
  start(command, args, { cwd, env: { ...env, ...variables } }).ended;

export const tryIn = (...given) => tryWith({}, ...given);

export const runIn = async (...given) => expectExit(await tryIn(...given), 0);

let packing;

/** The path of the package's tarball. */
export const tarball = () =>
  (packing ??= (async () => {
    const packed = temporaryFolder();
    await runIn(ROOT, 'npm', 'pack', '--ignore-scripts', '--pack-destination', packed);
    return join(packed, readdirSync(packed)[0]);
  })());

/** Installs the package in a project, from its tarball. */
export const installIn = async (folder) =>
  runIn(folder, 'npm', 'install', ...QUIETLY, await tarball());
