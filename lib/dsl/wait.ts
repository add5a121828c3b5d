import { inspect } from 'node:util';
import { now, setTimeout } from '../base/clock';
import { isDebugging } from '../base/debugging';
import { formatDuration } from '../base/text/format-duration';
import { messageOf } from '../base/message-of';
import { normalizeSpace } from '../base/text/normalize-space';
import { assertShape, milliseconds, record, text } from '../base/shape';
import { Activity } from './calls/activity';
import { assertCallback, runCallback, type Callback } from './calls/callback';
import { callDriver } from './calls/driver';
import { noteBlocking, starvationAdvice } from './calls/own-server';
import { polling, whilePolling } from './calls/polling';
import { routing } from './calls/routing';
import { beforeStep, sleep } from './calls/stepping';
import { host } from './host';
import { isCondition } from './query/condition';
import { Query } from './query/query';

export interface WaitOptions {
  /** How long, in milliseconds. Default: `config.wait`. */
  for?: number;
  /** The error's message. Default: the condition's `message` property. */
  message?: string;
}

/** Blocks, or given a callback returns at once. A condition that throws is tried again. */
export interface WaitFunction {
  (condition: () => unknown, callback?: Callback): void;
  (condition: () => unknown, options: WaitOptions, callback?: Callback): void;
}

export interface Wait {
  /** @example wait.until(() => browser.cookies.length > 0, { for: 5000 }); */
  until: WaitFunction;
  /** The same as `until`. */
  for: WaitFunction;
  /** @example wait.while($('.spinner').is.visible); */
  while: WaitFunction;
}

const INTERVAL = 15;
const LONGEST_TRY = 500;
const OPTIONS = record({ for: milliseconds, message: text });

type Probe = (() => unknown) & { message?: string };

const nameOf = (condition: Probe): string =>
  / is \w+$/.test(condition.name)
    ? condition.name
    : normalizeSpace(String(condition)).slice(0, 120);

const uncalled = (word: string, { name }: Probe): Error =>
  new TypeError(
    `The function gives is.${name.split(' ').at(-1)} without calling it. Add (), or give that itself to wait.${word}.`,
  );

/** One wait's tries, and what to say if they all fail. */
class Waiting {
  private readonly activity = Activity.require();
  private readonly origin = new Error();
  private readonly startedAt = now();
  private readonly excusedBefore = this.activity.excused;
  private end: number;
  private thrown: { error: unknown } | undefined;

  constructor(
    private readonly word: 'until' | 'while',
    private readonly condition: Probe,
    private readonly options: WaitOptions,
  ) {
    this.end = Math.min(
      this.startedAt + (options.for ?? host.settings.wait),
      this.activity.deadline,
    );
  }

  get isOver(): boolean {
    return (
      now() - (this.activity.excused - this.excusedBefore) >= this.end ||
      this.activity.ended ||
      !!this.activity.failure
    );
  }

  /** A promise, for a condition that gives one. */
  try(): boolean | Promise<boolean> {
    let mistake: Error | undefined;
    const judge = (value: unknown): boolean => {
      this.thrown = undefined;
      if (isCondition(value)) throw (mistake = uncalled(this.word, value as Probe));
      // A query is always truthy, so what is meant is whether it matches.
      return (value instanceof Query ? value.present : Boolean(value)) === (this.word === 'until');
    };
    const note = (error: unknown): false => {
      this.thrown = { error };
      if (error === mistake) this.end = this.startedAt;
      return false;
    };
    const start = now();
    try {
      const value = whilePolling(this.condition);
      return value instanceof Promise ? value.then(judge).catch(note) : judge(value);
    } catch (error) {
      return note(error);
    } finally {
      // A stop at a breakpoint in the condition is no part of the wait.
      if (now() - start > LONGEST_TRY && isDebugging()) this.end += now() - start;
    }
  }

  conclude(holds: boolean): Error | undefined {
    const { condition, startedAt, origin, word } = this;
    const name = nameOf(condition);
    if (host.settings.steps !== 'none') {
      const user = [...this.activity.users].at(-1)?.name ?? 'test';
      const duration = now() - startedAt;
      this.activity.options.onStep({
        user,
        title: `wait ${word} ${name}`,
        startedAt,
        duration,
        failed: !holds,
        origin,
        after:
          host.settings.trace && !polling.active && !routing.isHandling
            ? callDriver('keepMoment', {})
            : undefined,
      });
    }
    if (holds) return undefined;
    const timedOut = `Timed out after ${formatDuration(this.end - startedAt)} waiting ${word} ${name}`;
    const lines = [this.options.message ?? condition.message ?? timedOut, ...starvationAdvice()];
    if (this.thrown)
      lines.push(`Last error: ${messageOf(this.thrown.error).replaceAll('\n', '\n  ')}`);
    const error = new Error(lines.join('\n  '));
    error.stack = `Error: ${error.message}\n${origin.stack?.replace(/^.*\n/, '')}`;
    return error;
  }

  async inBackground(first: boolean | Promise<boolean>, callback: Callback): Promise<void> {
    const release = this.activity.hold();
    let holds = await first;
    while (!holds && !this.isOver) {
      await new Promise((resolve) => setTimeout(resolve, INTERVAL));
      holds = !this.activity.ended && (await this.try());
    }
    if (!this.activity.ended) runCallback(this.activity, callback, this.conclude(holds));
    release();
  }
}

function waiter(word: 'until' | 'while'): WaitFunction {
  return (
    condition: Probe,
    second?: WaitOptions | Callback,
    third?: Callback,
  ): Promise<void> | void => {
    if (typeof condition !== 'function') {
      throw new TypeError(
        `wait.${word} takes a function, such as $('h1').is.present, not ${inspect(condition)}.`,
      );
    }
    const [options = {}, callback] =
      typeof second === 'function' ? [undefined, second] : [second, third];
    assertShape(options, OPTIONS, 'options');
    assertCallback(callback);
    host.audit?.noteAssertion();
    if (!polling.active && !routing.isHandling) beforeStep(`wait ${word} ${nameOf(condition)}`);
    const waiting = new Waiting(word, condition, options);
    let holds = waiting.try();
    if (callback) return void waiting.inBackground(holds, callback);
    // A blocked thread would never let an async condition finish, so here alone there is a promise.
    if (holds instanceof Promise) {
      return new Promise((resolve, reject) => {
        void waiting.inBackground(holds, (error) => (error ? reject(error) : resolve()));
      });
    }
    noteBlocking();
    while (holds !== true && !waiting.isOver) {
      sleep(INTERVAL);
      holds = waiting.try();
    }
    const error = waiting.conclude(holds === true);
    if (error) throw error;
  };
}

const until = waiter('until');

/** @internal */
export const wait: Wait = { until, for: until, while: waiter('while') };
