import { resolve } from 'node:path';
import { printable } from '../base/text/printable';
import { assertShape } from '../base/shape';
import { writeAtomically } from '../base/files/write-atomically';
import type { SavedState } from '../bridge/records';
import { Browser } from './browser/browser';
import { wholePage } from './calls/subject';
import { TabHandle } from './calls/tab-handle';
import { UserHandle } from './calls/user-handle';
import { host } from './host';
import { httpFor, type Http } from './http';
import { inbox, type Inbox } from './inbox';
import {
  mergeContextOptions,
  USER_OPTIONS,
  type ContextOptions,
  type UserOptions,
} from './options';
import { toText } from './pattern';
import type { QueryFunction } from './query/query';
import { knownUser, requireUser, signedInState } from './sign-in';
import { testCalls, type TestCalls } from './test-calls';

/**
 * The helpers that your suite adds to each context.
 * @example
 * declare module 'specford' { interface Helpers { signIn(name: string): void } }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Helpers {}

interface BuiltIns extends TestCalls {
  /** This user's first tab. */
  readonly browser: Browser;
  /** Finds elements in this user's first tab. */
  readonly $: QueryFunction;
  /** What failures and reports call this user. */
  readonly name: string;
  /** The mail that the app has sent. It needs `config.mail`. */
  readonly inbox: Inbox;
  /** Sends requests with this user's cookies. */
  readonly http: Http;
  /** `config.baseUrl`, or the address of `config.server`, which is known once the tests run. */
  readonly baseUrl: string | undefined;
  /**
   * Which of `config.projects` is being run. It can be read outside a test too.
   * @example if (context.project === 'phone') $({ button: 'Menu' }).click();
   */
  readonly project: string | undefined;
  /**
   * Another user, with cookies and storage of its own, and this context's options unless given others. One of
   * `config.users` is signed in from the start.
   * @example const bob = context.newContext('bob', { locale: 'fr-FR' });
   */
  newContext(name?: string, options?: UserOptions): Context;
  newContext(options: UserOptions): Context;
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

function signedInAs(user: string): ContextOptions {
  const makeContext = (owner: FeatureUsers): Context =>
    createContext(owner, user, { state: undefined });
  return { state: () => signedInState(user, makeContext) };
}

/** @internal */
export function createContext(
  featureUsers: FeatureUsers,
  name: string,
  given: UserOptions,
): Context {
  const options = mergeContextOptions(given);
  const own =
    given.user === undefined ? options : { ...options, ...signedInAs(requireUser(given.user)) };
  const tab = new TabHandle(
    new UserHandle(name, featureUsers.contexts.length > 0, own, featureUsers),
  );
  const browser = new Browser(wholePage(tab));
  const included: string[] = [];
  const builtIns: BuiltIns = {
    ...testCalls,
    browser,
    $: browser.$,
    name,
    inbox,
    http: httpFor(tab),
    get baseUrl() {
      return host.settings.baseUrl;
    },
    project: host.settings.project,
    newContext(first?: string | UserOptions, second?: UserOptions) {
      const [named, more = {}] = typeof first === 'object' ? [undefined, first] : [first, second];
      assertShape(more, USER_OPTIONS, 'options');
      const userName = toText(
        named ?? more.user ?? `user ${featureUsers.contexts.length + 1}`,
        "A context's name",
      );
      // A state that is given here wins over the name.
      const user = more.user ?? ('state' in more ? undefined : knownUser(userName));
      return createContext(featureUsers, userName, { ...mergeContextOptions(options, more), user });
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
