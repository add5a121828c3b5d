import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import Mocha from 'mocha';
import { messageOf } from '../../base/message-of';
import { didYouMean } from '../../base/text/nearest';
import { UsageError } from '../../base/usage-error';
import { supplyMocha } from './supply-mocha';

export type Constructor = (new (
  runner: unknown,
  options: object,
) => { done?(failures: number, then: () => void): void }) & {
  description?: string;
};

const BUILT_IN = Mocha.reporters as unknown as Record<string, Constructor>;

export const mochaReporters = (): [name: string, description: string][] =>
  Object.entries(BUILT_IN)
    .filter(([name]) => /^[a-z-]+$/.test(name) && !['base', 'html'].includes(name))
    .map(([name, reporter]) => [name, reporter.description ?? '']);

/** Many reporters begin with `Base.call(this, runner)`, which the classes of Mocha 12 refuse. */
function allowOldInheritance(file: string): void {
  let theirs: Record<string, Constructor>;
  try {
    theirs = (createRequire(file)('mocha') as { reporters: typeof theirs }).reporters;
  } catch {
    // It needs no Mocha, or will say so itself.
    return;
  }
  for (const [name, Kind] of Object.entries(theirs)) {
    if (!String(Kind).startsWith('class')) continue;
    const apply = (_: unknown, self: object, args: unknown[]): unknown =>
      Object.assign(self, Reflect.construct(Kind, args));
    Reflect.set(theirs, name, new Proxy(Kind, { apply }));
  }
}

export function findMochaReporter(name: string, otherNames: string[]): Constructor {
  const known = mochaReporters().map(([builtIn]) => builtIn);
  if (known.includes(name)) return BUILT_IN[name] as Constructor;
  const require = createRequire(join(process.cwd(), 'index.js'));
  const file = [name, resolve(name)].flatMap((request) => {
    try {
      return [require.resolve(request)];
    } catch {
      return [];
    }
  })[0];
  if (!file) {
    throw new UsageError(
      `There is no reporter "${name}".${didYouMean(name, [...known, ...otherNames])} See --reporters.`,
    );
  }
  try {
    supplyMocha();
    allowOldInheritance(file);
    const exported = require(file) as Constructor | { default?: Constructor };
    const reporter = typeof exported === 'function' ? exported : exported.default;
    if (typeof reporter !== 'function') throw new Error('it does not export a class');
    return reporter;
  } catch (error) {
    throw new UsageError(`The reporter "${name}" cannot be loaded: ${messageOf(error)}`);
  }
}

/** The name of a reporter that comes with Mocha. */
export const builtInName = (Kind: Constructor): string | undefined =>
  mochaReporters().find(([name]) => BUILT_IN[name] === Kind)?.[0];
