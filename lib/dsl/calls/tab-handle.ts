import { AssertionError } from 'chai';
import { now } from '../../base/clock';
import { holdsByAbsence } from '../../base/absence';
import { LONGEST_SHAKE } from '../../base/shake';
import { assertShape, milliseconds, shape } from '../../base/shape';
import type { ArgsOf, ResultOf, TabCalls } from '../../bridge/calls';
import type { Assertion, Locator } from '../../bridge/locator';
import type { Call, Failure, Reply } from '../../bridge/messages';
import type { Comparison } from '../../bridge/records';
import { MASK } from '../../base/text/mask';
import { namesPassword } from '../../base/text/names-password';
import { host } from '../host';
import { RunningTest } from './running-test';
import { assertCallback, runCallback, type Callback } from './callback';
import { callDriver } from './driver';
import { failureMessage } from './failure-message';
import { keepEntered } from './keep-secrets';
import { detectStarvation, noteBlocking, starvationAdvice } from './own-server';
import { relayConsole } from './page-console';
import { enclosingWait } from './enclosing-wait';
import { routing } from './routing';
import { beforeStep, stepping } from './stepping';
import type { UserHandle } from './user-handle';
import { looksOnceItself, waitPolicyFor, type Timing } from './wait-policy';

type Method = keyof TabCalls;

const WAIT = shape(
  milliseconds.expected,
  (value) => milliseconds.accepts(value) && (value as number) < 2 ** 31,
);

/** How a call is described, in a failure and in the report. */
export interface CallDescription {
  /** Follows "Could not" or, for an assertion, "Expected". */
  what: string;
  assertion?: boolean;
  /** Put before an assertion's own message. */
  message?: string;
  /** Text that the call enters, which may be a password. */
  entered?: string;
  /** Leave it out of the report. */
  isUnreported?: boolean;
}

/** For long enough to be seen, and no longer. */
const LONGEST_AIM = 400;

/** The pictures that go with the error of a `matchScreenshot`. */
export const comparisons = new WeakMap<object, Comparison>();

/** The user whose call has failed with an error. */
export const usersOfErrors = new WeakMap<object, UserHandle>();

const isStep = ({ isUnreported }: CallDescription): boolean =>
  !isUnreported && !enclosingWait() && !stepping.isAtPrompt;

const titleOf = ({ assertion, what }: CallDescription): string =>
  `${assertion ? 'expect ' : ''}${what}`;

function provesMatch(method: Method, args: object, { failure, value }: Reply): boolean {
  if (failure) return false;
  if (method === 'expect') return !holdsByAbsence(args as Assertion);
  return method === 'act' || ((method === 'count' || method === 'read') && !!value);
}

/** What every handle on one tab knows of it. */
interface TabState {
  /** The running test in which the last call, made without a callback, caused a navigation. */
  navigatedIn?: RunningTest;
  /** The HTTP status of the page, as of the last call. */
  status?: number;
  /** The address given to the latest `visit`. */
  initialUrl?: string;
  /** How often its user had been reset by then. */
  resets?: number;
}

/** The test thread's view of one tab: every call on a page goes through here. */
export class TabHandle {
  constructor(
    readonly user: UserHandle,
    private readonly index = 0,
    private readonly shared: TabState = {},
    readonly timing: Timing = {},
  ) {}

  /** Empty again once its user has been reset. */
  get state(): TabState {
    const { shared, user } = this;
    if (shared.resets !== user.resets) {
      const nothing = { navigatedIn: undefined, status: undefined, initialUrl: undefined };
      Object.assign(shared, nothing, { resets: user.resets });
    }
    return shared;
  }

  /** The same tab, with another wait for its calls. */
  waiting(wait: number): TabHandle {
    assertShape(wait, WAIT, 'The wait');
    const slack = host.flags.shake ? 2 * LONGEST_SHAKE : 0;
    return this.with({ wait: wait + slack, look: undefined });
  }

  /** The same tab, with another timing for its calls. */
  with(timing: Timing): TabHandle {
    return new TabHandle(this.user, this.index, this.state, { ...this.timing, ...timing });
  }

  call<M extends Method>(method: M, args: ArgsOf<M>, described: CallDescription): ResultOf<M> {
    const running = RunningTest.require();
    // A user may have to sign in first, which is no part of this step.
    if (!routing.isHandling) this.user.ensureOpen();
    this.beforeStep(args as object, described);
    const startedAt = now();
    noteBlocking();
    const call = this.prepare(running, method, args, described);
    const reply = host.bridge.call(call, () => {
      const failure =
        routing.failed === running
          ? { reason: 'a route had failed the test', details: [] }
          : detectStarvation(startedAt);
      if (failure) callDriver('abandon', {});
      return failure;
    });
    if (reply.navigated || !looksOnceItself(method, args, this.timing))
      this.state.navigatedIn = reply.navigated ? running : undefined;
    if (reply.note) reply.failure?.details.push(`It ${reply.note}.`);
    if (host.audit && provesMatch(method, args, reply))
      host.audit.noteMatch((args as Assertion).locator);
    if (reply.failure?.waited) reply.failure.details.push(...starvationAdvice());
    const origin = host.settings.steps === 'none' ? {} : new Error();
    this.conclude(running, reply, described, startedAt, origin);
    if (reply.failure) {
      const error = this.errorFor(running, reply.failure, described);
      if (!this.isSoft(described)) throw error;
      running.softFailures.push(error);
    } else running.options.onCall?.(call);
    return reply.value as ResultOf<M>;
  }

  /**
   * Makes calls one after another without blocking, and then calls back. `holds` keeps the test
   * from passing before that.
   */
  start(
    calls: { [M in Method]: [M, ArgsOf<M>] }[Method][],
    described: CallDescription,
    callback: Callback,
    holds = true,
  ): void {
    assertCallback(callback);
    const running = RunningTest.require();
    this.beforeStep(calls[0]?.[1] as object, described);
    const release = holds ? running.hold() : () => {};
    const [startedAt, origin] = [now(), new Error()];
    this.state.navigatedIn = undefined;
    let finished = false;
    const onReply = (reply: Reply, isLast: boolean): void => {
      if (finished || !(isLast || reply.failure || reply.secret)) return;
      if (reply.secret && described.entered) keepEntered(described.entered);
      if (!(finished = isLast || !!reply.failure)) return;
      // A wait that outlives its test was abandoned with it.
      if (running.ended && (reply.failure || running.failure)) return;
      this.conclude(running, reply, described, startedAt, origin);
      const error = reply.failure && this.errorFor(running, reply.failure, described);
      if (error)
        error.stack = `${error.name}: ${error.message}\n${origin.stack?.replace(/^.*\n/, '')}`;
      runCallback(running, callback, error);
      release();
    };
    // All are sent now, so that no later call can come between them.
    for (const [index, [method, args]] of calls.entries()) {
      const call = this.prepare(running, method, args as never, described);
      host.bridge.post(call, (reply) => onReply(reply, index === calls.length - 1));
    }
  }

  /** Blocks, or with a callback does not. */
  perform<M extends Method>(
    method: M,
    args: ArgsOf<M>,
    described: CallDescription,
    callback?: Callback,
  ): void {
    if (callback === undefined) this.call(method, args, described);
    else this.start([[method, args] as never], described, callback);
  }

  /** For tidying up, whose outcome is of no interest. */
  tell<M extends Method>(method: M, args: ArgsOf<M>): void {
    const { id: user } = this.user;
    if (user === undefined) return;
    const address = { user, tab: this.index };
    host.bridge.post({ method, args, address, wait: 0, deadline: Number.MAX_SAFE_INTEGER });
  }

  private beforeStep(args: { locator?: Locator }, described: CallDescription): void {
    if (!isStep(described) || routing.isHandling) return;
    beforeStep(titleOf(described) + this.byWhom, { tab: this, locator: args.locator });
  }

  /** Inside a wait, a failure has to be thrown for there to be another try. */
  private isSoft({ assertion }: CallDescription): boolean {
    return !!this.timing.isSoft && !!assertion && !enclosingWait();
  }

  private get byWhom(): string {
    return this.user.isExtra ? ` as ${this.user.name}` : '';
  }

  private prepare<M extends Method>(
    running: RunningTest,
    method: M,
    args: ArgsOf<M>,
    described: CallDescription,
  ): Call {
    if (routing.isHandling) {
      throw new Error(
        `Could not ${titleOf(described)} in a route's handler: the page is waiting for the handler's answer. Keep what it needs in a variable.`,
      );
    }
    running.users.add((running.lastUser = this.user));
    const { trace, slow } = host.flags;
    return {
      method,
      args,
      address: { user: this.user.ensureOpen(), tab: this.index },
      ...waitPolicyFor(method, args, this.timing, {
        wait: host.settings.wait,
        inside: enclosingWait(),
      }),
      deadline: running.deadline,
      traces: !!trace && isStep(described),
      showsAim: slow && Math.min(slow, LONGEST_AIM),
    };
  }

  private conclude(
    running: RunningTest,
    reply: Reply,
    described: CallDescription,
    startedAt: number,
    origin: object,
  ): void {
    const { what, entered } = described;
    this.state.status = reply.status;
    // A field that was never found cannot say what it is, so its name has to.
    const isSecret = reply.secret || (!!reply.failure && namesPassword(what));
    if (entered && isSecret) keepEntered(entered);
    relayConsole(running);
    const { steps } = host.settings;
    if (steps === 'none' || !isStep(described)) return;
    const { took = 0, ...trace } = reply.trace ?? {};
    if (took > 0) running.excuse(took);
    const shown =
      entered === undefined || reply.failure ? '' : ` with "${isSecret ? MASK : entered}"`;
    const duration = Math.max(0, now() - startedAt - took);
    const { id } = this.user;
    // The page will have moved on by the time that a soft assertion fails the test.
    const isPictured = steps === 'pictured' || (!!reply.failure && this.isSoft(described));
    running.addStep({
      user: this.user.name,
      ...trace,
      title: `${titleOf(described)}${shown}${reply.note ? ` (${reply.note})` : ''}`,
      startedAt,
      duration,
      failed: !!reply.failure,
      origin,
      screenshot:
        isPictured && id
          ? callDriver('failureEvidence', { user: id, full: false }, 2000)?.screenshot
          : undefined,
    });
  }

  private errorFor(
    running: RunningTest,
    failure: Failure,
    { what, assertion, message }: CallDescription,
  ): Error {
    const headline = `${message ? `${message}: ` : ''}${assertion ? 'Expected' : 'Could not'} ${what}${this.byWhom}`;
    const text = failureMessage(headline, failure, running.options.timeout());
    const error = assertion ? new AssertionError(text) : new Error(text);
    usersOfErrors.set(error, this.user);
    if (failure.comparison) comparisons.set(error, failure.comparison);
    return error;
  }
}
