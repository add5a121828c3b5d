import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../base/message-of';
import { dataOf } from '../../formats/spec/fixtures';
import { arityOf, isCallable } from '../../formats/spec/helpers';
import type { EnvDescription } from '../../ipc/plan';
import type { Env } from './check-env';
import { modules } from './test-modules';

function asJson(value: unknown): { data?: unknown } {
  try {
    const data: unknown = JSON.parse(JSON.stringify(value));
    const own = typeof value === 'object' && !Array.isArray(value) ? { ...value } : value;
    const isPlain = [null, Object.prototype, Array.prototype].includes(
      Object.getPrototypeOf(value),
    );
    return isPlain && isDeepStrictEqual(data, own) ? { data } : {};
  } catch {
    return {};
  }
}

function describeFixture(file: string): EnvDescription['fixtures'][string] {
  try {
    return asJson(dataOf(modules.require(file, file).exports));
  } catch (error) {
    return { error: messageOf(error) };
  }
}

export function describeEnv({ helpers, config }: Env, fixtures: string[]): EnvDescription {
  // A getter is not run.
  const arities = Object.entries(Object.getOwnPropertyDescriptors(helpers)).map(
    ([name, { value }]) => {
      const arity = isCallable(value) && arityOf(value);
      const most = arity && arity.most < Infinity ? arity.most : undefined;
      return [name, arity ? { least: arity.least, most } : null] as const;
    },
  );
  return {
    helpers: Object.fromEntries(arities),
    projects: Object.keys(config.projects ?? {}),
    users: Object.keys(config.users ?? {}),
    fixtures: Object.fromEntries(fixtures.map((file) => [file, describeFixture(file)])),
  };
}
