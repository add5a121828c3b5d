import { types } from 'node:util';
import { now } from '../base/clock';
import { messageOf } from '../base/message-of';
import { guessOrList } from '../base/text/nearest';
import type { SavedState } from '../bridge/records';
import { callDriver, EVIDENCE_TIME } from './calls/driver';
import { insideWait } from './calls/enclosing-wait';
import { RunningTest } from './calls/running-test';
import { inStepGroup } from './calls/step-group';
import { subjectOf } from './calls/subject';
import { UserHandle } from './calls/user-handle';
import type { Context, FeatureUsers } from './context';
import { host } from './host';
import type { SignIn } from './questions';
import { warn } from './warn';

/** Makes the context in which a user signs in. */
type MakeContext = (owner: FeatureUsers) => Context;

/** The key of `config.users` for a name. As in a .spec file, the letter case does not matter. */
export function knownUser(name: string): string | undefined {
  const names = Object.keys(host.settings.users ?? {});
  return names.includes(name)
    ? name
    : names.find((one) => one.toLowerCase() === name.toLowerCase());
}

export function requireUser(name: string): string {
  const known = knownUser(name);
  if (known !== undefined) return known;
  const advice = guessOrList(name, Object.keys(host.settings.users ?? {}));
  throw new TypeError(`config.users has no user "${name}".${advice}`);
}

/** A refused password throws nothing, and every test that denies something would then pass for a stranger. */
function stateAfter(context: Context, user: string): SavedState {
  const { browser } = context;
  const stillAsks = browser.whenIdle.$('input[type=password]').filter({ visible: true }).present;
  const state = context.saveState();
  const { cookies, localStorage, sessionStorage, indexedDB } = state;
  const isEmpty = [cookies, localStorage, sessionStorage, indexedDB].every(
    (part) => Object.keys(part ?? {}).length === 0,
  );
  if (stillAsks && isEmpty)
    throw new Error('the page still asks for a password, and there is no cookie and no storage.');
  const doubt = stillAsks
    ? 'ends on a page that asks for a password'
    : isEmpty && 'leaves no cookie and no storage';
  if (doubt) warn(`config.users.${user} ${doubt}, so ${user} may not be signed in.`, {});
  return state;
}

const framesOf = (error: unknown): string[] =>
  (error as Error | undefined)?.stack?.match(/^ {4}at .*/gm) ?? [];

function perform(user: string, makeContext: MakeContext): SignIn {
  const running = RunningTest.require();
  const owner: FeatureUsers = { file: host.envFile ?? '', contexts: [] };
  const context = makeContext(owner);
  const [softBefore, deferredBefore] = [running.softFailures.length, running.deferred.length];
  try {
    const result = host.settings.users?.[user]?.call(context, context as never);
    if (types.isPromise(result)) {
      result.catch(() => {});
      throw new TypeError(
        'its function gave a promise, which cannot be waited for. Its calls need no await.',
      );
    }
    const [softFailure] = running.softFailures.splice(softBefore);
    if (softFailure) throw softFailure;
    if (running.deferred.length > deferredBefore)
      throw new Error(
        'it defers a clean-up, which would run after this test while others still need the user.',
      );
    return { state: stateAfter(context, user) };
  } catch (error) {
    const { id } = subjectOf(context.browser).tab.user;
    callDriver('abandon', {});
    const page =
      id === undefined
        ? undefined
        : callDriver('failureEvidence', { user: id, full: true }, EVIDENCE_TIME);
    // The lines of the test that happened to ask first mean nothing to the others.
    const outer = framesOf(new Error());
    const frames = framesOf(error).filter((frame) => !outer.includes(frame));
    return { failure: { message: messageOf(error), frames, page } };
  } finally {
    UserHandle.closeAll(owner);
  }
}

/** The sign-in has a whole timeout, and the test is charged none of it. */
function onOwnClock<T>(running: RunningTest, work: () => T): T {
  const [start, excusedBefore] = [now(), running.excused];
  running.excuse(start - running.startedAt - excusedBefore);
  try {
    return work();
  } finally {
    running.excuse(excusedBefore + now() - start - running.excused);
  }
}

/** The state in which one of `config.users` begins. Only the first to ask in a run signs in. */
export function signedInState(user: string, makeContext: MakeContext): SavedState {
  const running = RunningTest.require();
  const which = { user, baseUrl: host.settings.baseUrl };
  let outcome: SignIn | undefined;
  running.offTheClock(() => {
    outcome = host.askAndBlock({ about: 'signIn', ...which }) as SignIn | undefined;
  });
  if (!outcome) {
    const signIn = (): SignIn => insideWait(undefined, () => perform(user, makeContext));
    outcome = onOwnClock(running, () => inStepGroup(`Sign in as ${user}`, signIn));
    host.askAndBlock({ about: 'signedIn', ...which, outcome });
  }
  if ('state' in outcome) return outcome.state;
  const { message, frames = [], page } = outcome.failure;
  if (page && !running.closedPages.some((one) => one.user === user))
    running.closedPages.push({ ...page, user });
  const error = new Error(`Could not sign in as ${user}: ${message}`);
  error.stack = [`Error: ${error.message}`, ...frames, ...framesOf(error)].join('\n');
  throw error;
}
