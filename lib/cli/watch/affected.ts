import { dirname, sep } from 'node:path';
import type { FileGroup } from '../../runner/find-files';
import type { Dependencies } from '../../ipc/plan';

const FIXTURES = `${sep}fixtures${sep}`;

export const isFixture = (file: string): boolean => file.includes(FIXTURES);

/** The files that changed, and all that need one of them, however indirectly. */
export function affectedBy(
  changed: Set<string>,
  dependencies: Dependencies,
  groups: FileGroup[],
): Set<string> {
  const affected = new Set(changed);
  for (const file of affected) {
    for (const [other, needs] of Object.entries(dependencies))
      if (needs.includes(file)) affected.add(other);
    for (const { envFile, files } of groups)
      if (envFile === file) for (const test of files) affected.add(test);
  }
  return affected;
}

/** A fixture that a test opens by itself is in nobody's imports, so it concerns all beside it. */
export function besideFixtures(fixtures: string[], groups: FileGroup[]): string[] {
  const homes = fixtures.map(
    (file) => dirname(file.slice(0, file.lastIndexOf(FIXTURES) + 2)) + sep,
  );
  return groups
    .flatMap((group) => group.files)
    .filter((file) => homes.some((home) => file.startsWith(home)));
}
