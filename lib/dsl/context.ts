import { resolve } from 'node:path';
import { printable } from '../base/text/printable';
import { assertShape, record } from '../base/shape';
import { writeAtomically } from '../base/files/write-atomically';
import type { SavedState } from '../bridge/records';
import { Browser } from './browser/browser';
import { wholePage } from './calls/subject';
import { TabHandle } from './calls/tab-handle';
import { UserHandle } from './calls/user-handle';
import { host } from './host';
import { httpFor, type Http } from './http';
import { inbox, type Inbox } from './inbox';
import { CONTEXT_KEYS, mergeContextOptions, type ContextOptions } from './options';
import { toText } from './pattern';
import type { QueryFunction } from './query/query';

/**
 * The helpers that your suite adds to each context.
 * @example
 * declare module 'specford' { interface Helpers { signIn(name: string): void } }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Helpers {}

interface BuiltIns {
  readonly browser: Browser;
  readonly $: QueryFunction;
  /** What failures and reports call this user. */
  readonly name: string;
  readonly inbox: Inbox;
  readonly http: Http;
  /** `config.baseUrl`, or the address of `config.server`, which is known once the tests run. */
  readonly baseUrl: string | undefined;
  /**
   * Another user, with cookies and storage of its own, and this context's options unless given others.
   * @example const bob = context.newContext('bob', { locale: 'fr-FR' });
   */
  newContext(name?: string, options?: ContextOptions): Context;
  newContext(options: ContextOptions): Context;
  /** Adds a file's `exports.helpers` to this context. The path is relative to the feature file. */
  include(path: string): void;
  /** This user's cookies, storage and databases, for the `state` option. Also written to a file, if given one. */
  saveState(path?: string): SavedState;
}

/** One simulated user. */
export type Context = Omit<BuiltIns, keyof Helpers> & Helpers;

/** @internal What the users of one feature share. */
export interface FeatureUsers {
  file: string;
  /** In the order in which they were made. */
  contexts: Context[];
}

/** @internal */
export function createContext(
  featureUsers: FeatureUsers,
  name: string,
  options: ContextOptions,
): Context {
  const tab = new TabHandle(
    new UserHandle(name, featureUsers.contexts.length > 0, options, featureUsers),
  );
  const browser = new Browser(wholePage(tab));
  const included: string[] = [];
  const builtIns: BuiltIns = {
    browser,
    $: browser.$,
    name,
    inbox,
    http: httpFor(tab),
    get baseUrl() {
      return host.settings.baseUrl;
    },
    newContext(first?: string | ContextOptions, second?: ContextOptions) {
      const [given, more = {}] = typeof first === 'object' ? [undefined, first] : [first, second];
      assertShape(more, record(CONTEXT_KEYS), 'options');
      const userName = toText(
        given ?? `user ${featureUsers.contexts.length + 1}`,
        "A context's name",
      );
      return createContext(featureUsers, userName, mergeContextOptions(options, more));
    },
    include(path) {
      included.unshift(host.include(toText(path, 'The path to include'), featureUsers.file));
    },
    saveState(path) {
      const { state, losses } = tab.call('saveState', {}, { what: 'save the state' });
      for (const loss of losses)
        process.stderr.write(`Warning: the saved state leaves records out: ${printable(loss)}.\n`);
      if (path !== undefined) writeAtomically(resolve(path), `${JSON.stringify(state, null, 2)}\n`);
      return state;
    },
  };

  // Looked up at each use, since a file may set its helpers after its features, or be half loaded.
  const assigned = new Set<string | symbol>(['$', 'browser']);
  const tableWith = (key: string | symbol): object | undefined =>
    assigned.has(key)
      ? undefined
      : [
          ...[...included, featureUsers.file].map((file) => host.helpersOf(file)),
          host.helpers,
        ].find((table) => table && Object.hasOwn(table, key));
  const context = new Proxy(builtIns, {
    has: (target, key) => key in target || tableWith(key) !== undefined,
    get(target, key, self): unknown {
      const table = tableWith(key);
      const member: unknown = Reflect.get(table ?? target, key, self);
      if (!table || typeof member !== 'function') return member;
      // Unlike bind, this keeps the function's own properties, such as a condition's message.
      return new Proxy(member, {
        apply: (helper, _, args) => Reflect.apply(helper, context, args) as unknown,
      });
    },
    set(target, key, value) {
      if (key === '$' || key === 'browser') return false;
      assigned.add(key);
      return Reflect.defineProperty(target, key, {
        value,
        writable: true,
        enumerable: true,
        configurable: true,
      });
    },
  }) as Context;
  featureUsers.contexts.push(context);
  return context;
}
