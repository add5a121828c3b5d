import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** What `look` first finds, in this folder or else in each folder above it. */
export function findUp<T>(folder: string, look: (folder: string) => T | undefined): T | undefined {
  const parent = dirname(folder);
  return look(folder) ?? (parent === folder ? undefined : findUp(parent, look));
}

/** The path of the nearest file with this name, in this folder or above it. */
export const nearestFile = (folder: string, name: string): string | undefined =>
  findUp(folder, (one) => (existsSync(join(one, name)) ? join(one, name) : undefined));
