/** What an env file has for .spec lines. `compile` writes its code without, and then has a worker check the names. */
export interface EnvFacts {
  helpers: Record<string, unknown>;
  projects: string[];
  /** The one that is being run. */
  project?: string;
}

export interface Arity {
  least: number;
  most: number;
}

/** Stands for a helper that has been loaded in another process. */
export class DescribedHelper {
  constructor(readonly arity: Arity) {}
}

export type Callable = ((...values: never[]) => unknown) | DescribedHelper;

export const isCallable = (helper: unknown): helper is Callable =>
  typeof helper === 'function' || helper instanceof DescribedHelper;

/** How many values a helper takes. A parameter with a default may be left out. */
export function arityOf(helper: Callable): Arity {
  if (helper instanceof DescribedHelper) return helper.arity;
  const source = Function.prototype.toString.call(helper);
  const [, lone, list] = /^(?:async\s+)?(?:([\w$]+)\s*=>|[^(]*\(([^()]*)\))/.exec(source) ?? [];
  const parameters = lone ?? list;
  const isOpen =
    parameters === undefined ||
    parameters.includes('...') ||
    /\barguments\b|\[native code\]/.test(source);
  const most = isOpen ? Infinity : parameters.split(',').filter((one) => one.trim()).length;
  return { least: helper.length, most };
}
