import { messageOf } from '../../base/message-of';
import type { EnvDescription } from '../../ipc/plan';
import { openRunner } from '../../runner/runner';
import { stampOf } from './files';

export interface LoadedEnv {
  description?: EnvDescription;
  /** Why there is no description. */
  problem?: string;
  /** The fixtures that were asked for. */
  fixtures: string[];
  /** Each file that was read, with its stamp at the time. */
  stamps: Map<string, string>;
}

interface Options {
  variables: NodeJS.ProcessEnv;
  signal: AbortSignal;
  onLoaded(): void;
}

/**
 * Runs env files and the fixtures that are code, and so is only for a folder that is trusted. That happens in a worker,
 * where their printing, looping or exiting cannot harm the server.
 */
export class LoadedEnvs {
  private readonly loaded = new Map<string | undefined, LoadedEnv>();
  private readonly loading = new Set<string | undefined>();

  constructor(private readonly options: Options) {}

  /** Gives what is known now. If that is out of date, `onLoaded` is called when there is more. */
  get(envFile: string | undefined, cwd: string, fixtures: string[]): LoadedEnv | undefined {
    const known = this.loaded.get(envFile);
    const isCurrent =
      known &&
      fixtures.every((file) => known.fixtures.includes(file)) &&
      [...known.stamps].every(([file, stamp]) => stampOf(file) === stamp);
    const wanted = [...new Set([...(known?.fixtures ?? []), ...fixtures])];
    if (!isCurrent && !this.loading.has(envFile) && (envFile || wanted.length > 0))
      void this.load(envFile, cwd, wanted);
    return known;
  }

  private async load(envFile: string | undefined, cwd: string, fixtures: string[]): Promise<void> {
    const { variables: env, signal, onLoaded } = this.options;
    const stamps = new Map([envFile ?? [], fixtures].flat().map((file) => [file, stampOf(file)]));
    const loaded: LoadedEnv = { fixtures, stamps };
    this.loading.add(envFile);
    try {
      const runner = openRunner({ cwd, env, signal, tests: [{ envFile, files: [] }] });
      try {
        const flags = { loadsOnly: true, describes: { fixtures } };
        loaded.description = (await runner.load({ flags })).plans[0]?.env;
      } finally {
        for (const file of Object.entries(runner.dependencies).flat(2))
          if (!stamps.has(file)) stamps.set(file, stampOf(file));
        await runner.close();
      }
    } catch (error) {
      loaded.problem = messageOf(error);
    }
    this.loading.delete(envFile);
    this.loaded.set(envFile, loaded);
    if (!signal.aborted) onLoaded();
  }
}
