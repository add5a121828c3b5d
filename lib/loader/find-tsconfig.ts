import { existsSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { createFilesMatcher, parseTsconfig, type TsConfigResult } from 'get-tsconfig';
import type TS from 'typescript';
import { displayPath } from '../base/files/display-path';
import { nearestFile } from '../base/files/find-up';
import { messageOf } from '../base/message-of';
import { readText } from '../base/files/read-text';

const byPath = new Map<string, TsConfigResult>();
const warnings = new Set<string>();

/** Only TypeScript itself goes on without a file that is extended. */
function readIncomplete(path: string): TsConfigResult['config'] {
  const ts = require('typescript') as typeof TS;
  const own = ts.readConfigFile(path, readText).config as TsConfigResult['config'];
  const folder = dirname(path);
  const host = { ...ts.sys, readDirectory: () => [] };
  const { options } = ts.parseJsonConfigFileContent({ ...own }, host, folder, undefined, path);
  const base = options.baseUrl ?? (options.pathsBasePath as string | undefined);
  const compilerOptions = {
    ...options,
    ...own.compilerOptions,
    baseUrl: base && (relative(folder, base) || '.'),
  };
  return { ...own, compilerOptions } as TsConfigResult['config'];
}

function read(path: string): TsConfigResult {
  let known = byPath.get(path);
  try {
    known ??= { path, config: parseTsconfig(path) };
  } catch (error) {
    const [, missing] = /^File '(.*)' not found/.exec(messageOf(error)) ?? [];
    if (missing === undefined) throw error;
    warnings.add(
      `${displayPath(path)} extends ${missing}, which is not there, so the paths in that file do not apply. If the app's tools generate it, run them first.`,
    );
    known = { path, config: readIncomplete(path) };
  }
  byPath.set(path, known);
  return known;
}

function withReferences(
  tsconfig: TsConfigResult,
  found = new Set<TsConfigResult>(),
): TsConfigResult[] {
  if (found.has(tsconfig)) return [];
  found.add(tsconfig);
  for (const { path } of tsconfig.config.references ?? []) {
    const named = resolve(dirname(tsconfig.path), path);
    const isFolder = statSync(named, { throwIfNoEntry: false })?.isDirectory();
    const file = isFolder ? join(named, 'tsconfig.json') : named;
    if (existsSync(file)) withReferences(read(file), found);
  }
  return [...found];
}

/**
 * The tsconfig that covers a file, of the nearest one and those that it refers to, and then the
 * nearest. A file that none covers gets them all, so that a test can use the app's aliases.
 */
export function tsconfigsFor(file: string): TsConfigResult[] {
  const path = nearestFile(dirname(file), 'tsconfig.json');
  if (!path) return [];
  const nearest = read(path);
  const all = withReferences(nearest);
  const covering = all.length > 1 && all.find((one) => createFilesMatcher(one, true)(file));
  return covering ? [...new Set([covering, nearest])] : all;
}

export const tsconfigWarnings = (): string[] => [...warnings];

export function forgetTsconfigs(): void {
  byPath.clear();
  warnings.clear();
}
