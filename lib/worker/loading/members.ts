import type { PlannedMember } from '../../ipc/plan';

type Table = Record<string, unknown>;

/**
 * The helpers and selectors that a suite has. A helper that one file re-exports from another,
 * as an env file often does, is listed once.
 */
export function listMembers(
  env: { file?: string; helpers: Table; selectors: Table },
  others: [file: string, helpers: Table | undefined][],
): PlannedMember[] {
  const members: (PlannedMember & { value: unknown })[] = [];
  const add = (kind: PlannedMember['kind'], file: string, table: Table = {}): void => {
    // A getter is not run.
    for (const [name, property] of Object.entries(Object.getOwnPropertyDescriptors(table))) {
      const value: unknown = property.get ?? property.value;
      const isKnown = members.some(
        (one) => one.kind === kind && one.name === name && one.value === value,
      );
      const isFunction = typeof property.value === 'function';
      if (!isKnown && property.enumerable)
        members.push({ kind, name, file, isShared: file === env.file, isFunction, value });
    }
  };
  if (env.file) {
    add('helper', env.file, env.helpers);
    add('selector', env.file, env.selectors);
  }
  for (const [file, helpers] of others) add('helper', file, helpers);
  return members.map(({ value: _, ...member }) => member);
}
