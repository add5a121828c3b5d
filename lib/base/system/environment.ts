type Environment = NodeJS.ProcessEnv;

// Windows takes `Path` and `PATH` for one name. So does its `process.env`, but not a copy or a thread's.
const isSame = (a: string, b: string, platform: string): boolean =>
  platform === 'win32' ? a.toUpperCase() === b.toUpperCase() : a === b;

export const variableIn = (
  env: Environment,
  name: string,
  platform: string = process.platform,
): string | undefined =>
  env[name] ?? Object.entries(env).find(([key]) => isSame(key, name, platform))?.[1];

/** A copy of `env` in which `added` wins, however the system spells a name. */
export function withVariables(
  env: Environment,
  added: Environment,
  platform: string = process.platform,
): Environment {
  const isReplaced = (key: string): boolean =>
    Object.keys(added).some((name) => isSame(key, name, platform));
  return {
    ...Object.fromEntries(Object.entries(env).filter(([key]) => !isReplaced(key))),
    ...added,
  };
}
