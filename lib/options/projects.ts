import type { RunOptions } from './run-options';

/** Those of an env file's projects that a command runs in. A site or a prompt shows one. */
export function chosenProjects(
  names: string[],
  flags: RunOptions & { documents?: boolean; writing?: unknown; describes?: unknown },
): string[] {
  const chosen = names.filter((name) => flags.project?.includes(name) ?? true);
  return flags.documents || flags.writing || flags.describes ? chosen.slice(0, 1) : chosen;
}
