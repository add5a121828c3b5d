import { inspect } from 'node:util';
import { now, setTimeout } from '../base/clock';
import { isDebugging } from '../base/debugging';
import { countOf } from '../base/text/count-of';
import { formatDuration } from '../base/text/format-duration';
import { messageOf } from '../base/message-of';
import { normalizeSpace } from '../base/text/normalize-space';
import { assertShape, milliseconds, record, text } from '../base/shape';
import { shorten } from '../base/text/shorten';
import { RunningTest } from './calls/running-test';
import { assertCallback, runCallback, type Callback } from './calls/callback';
import { callDriver } from './calls/driver';
import { noteBlocking, starvationAdvice } from './calls/own-server';
import { enclosingWait, insideWait } from './calls/enclosing-wait';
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
  /**
   * Tries a function until it gives something truthy.
   * @example wait.until(() => browser.cookies.length > 0, { for: 5000 });
   */
  until: WaitFunction;
  /** The same as `until`. */
  for: WaitFunction;
  /**
   * Tries a function until it no longer gives something truthy.
   * @example wait.while($('.spinner').is.visible);
   */
  while: WaitFunction;
  /**
   * Runs a block again until it throws nothing, and gives what it gives. Each assertion or read in it looks once, when the page
   * is idle. At the end of the wait, the last error fails the test.
   * @example
   * wait.retry(() => {
   *   browser.reload();
   *   $('.status').should.have.text('Shipped');
   * }, { for: 20_000 });
   */
  retry<Result>(block: () => Result, options?: WaitOptions): Result;
}

const INTERVAL = 15;
/** A block often reloads a page or asks a server, so its tries come further apart as time passes. */
const LONGEST_RETRY_INTERVAL = 500;
const LONGEST_TRY = 500;
const OPTIONS = record({ for: milliseconds, message: text });

type Probe = (() => unknown) & { message?: string };

const nameOf = (condition: Probe): string =>
  / is \w+$/.test(condition.name)
    ? condition.name
    : shorten(normalizeSpace(String(condition)), 120);

type Word = 'until' | 'while' | 'retry';

/** A result that would be taken for what its writer cannot have meant. */
function mistakeIn(word: Word, value: unknown): Error | undefined {
  if (word === 'retry' && (value === false || isCondition(value)))
    return new TypeError(
      'The block of wait.retry gives a condition, and only an error makes it run again. Use wait.until.',
    );
  if (!isCondition(value)) return undefined;
  const state = (value as Probe).name.split(' ').at(-1);
  return new TypeError(
    `The function gives is.${state} without calling it. Add (), or give that itself to wait.${word}.`,
  );
}

const titleOf = (word: Word, condition: Probe): string =>
  `${word === 'retry' ? word : `wait ${word}`} ${nameOf(condition)}`;

/** One wait's tries, and what to say if they all fail. */
class Waiting {
  private readonly running = RunningTest.require();
  private readonly origin = new Error();
  private readonly startedAt = now();
  private readonly excusedBefore = this.running.excused;
  private end: number;
  private thrown: { error: unknown } | undefined;
  private tries = 0;
  /** What a block has given. */
  result: unknown;

  constructor(
    private readonly word: Word,
    private readonly condition: Probe,
    private readonly options: WaitOptions,
  ) {
    this.end = Math.min(
      this.startedAt + (options.for ?? host.settings.wait),
      this.running.deadline,
    );
  }

  get isOver(): boolean {
    return (
      now() - (this.running.excused - this.excusedBefore) >= this.end ||
      this.running.ended ||
      !!this.running.failure
    );
  }

  get interval(): number {
    if (this.word !== 'retry') return INTERVAL;
    const [time, left] = [now() - this.startedAt, this.end - now()];
    return Math.max(INTERVAL, Math.min(time / 4, left / 2, LONGEST_RETRY_INTERVAL));
  }

  /** A promise, for a condition that gives one. */
  try(): boolean | Promise<boolean> {
    let mistake: Error | undefined;
    const judge = (value: unknown): boolean => {
      this.thrown = undefined;
      if ((mistake = mistakeIn(this.word, value))) throw mistake;
      this.result = value;
      if (this.word === 'retry') return true;
      // A query is always truthy, so what is meant is whether it matches.
      return (value instanceof Query ? value.present : Boolean(value)) === (this.word === 'until');
    };
    const note = (error: unknown): false => {
      this.thrown = { error };
      if (error === mistake) this.end = this.startedAt;
      return false;
    };
    const start = now();
    this.tries++;
    try {
      const value = insideWait(this.word === 'retry' ? 'block' : 'condition', this.condition);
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
    if (host.settings.steps !== 'none') {
      const user = [...this.running.users].at(-1)?.name ?? 'test';
      const duration = now() - startedAt;
      this.running.addStep({
        user,
        title: titleOf(word, condition),
        startedAt,
        duration,
        failed: !holds,
        origin,
        after:
          host.flags.trace && !enclosingWait() && !routing.isHandling
            ? callDriver('keepSnapshots', {})
            : undefined,
      });
    }
    if (holds) return undefined;
    if (word === 'retry' && this.thrown) return this.lastErrorOfBlock(this.thrown.error);
    const timedOut = `Timed out after ${formatDuration(this.end - startedAt)} waiting ${word} ${nameOf(condition)}`;
    const lines = [this.options.message ?? condition.message ?? timedOut, ...starvationAdvice()];
    if (this.thrown)
      lines.push(`Last error: ${messageOf(this.thrown.error).replaceAll('\n', '\n  ')}`);
    const error = new Error(lines.join('\n  '));
    error.stack = `Error: ${error.message}\n${origin.stack?.replace(/^.*\n/, '')}`;
    return error;
  }

  /** The error itself, so that it keeps its line and an assertion its difference. */
  private lastErrorOfBlock(thrown: unknown): Error {
    const error = thrown instanceof Error ? thrown : new Error(messageOf(thrown));
    if (this.end === this.startedAt) return error;
    const tried = `Tried ${countOf(this.tries, 'time')} in ${formatDuration(this.end - this.startedAt)}.`;
    const { message: own } = this.options;
    const message = `${own ? `${own}: ` : ''}${error.message}\n  ${tried}`;
    const stack = error.stack?.replace(error.message, () => message);
    return Object.defineProperties(error, {
      message: { value: message, writable: true },
      stack: { value: stack, writable: true },
    });
  }

  async inBackground(first: boolean | Promise<boolean>, callback: Callback): Promise<void> {
    const release = this.running.hold();
    let holds = await first;
    while (!holds && !this.isOver) {
      await new Promise((resolve) => setTimeout(resolve, this.interval));
      holds = !this.running.ended && (await this.try());
    }
    if (!this.running.ended) runCallback(this.running, callback, this.conclude(holds));
    release();
  }
}

function waiter(word: Word): WaitFunction {
  return (condition: Probe, second?: WaitOptions | Callback, third?: Callback): unknown => {
    if (typeof condition !== 'function') {
      const example = word === 'retry' ? "() => $('h1').should.be.present" : "$('h1').is.present";
      throw new TypeError(
        `wait.${word} takes a function, such as ${example}, not ${inspect(condition)}.`,
      );
    }
    const [options = {}, callback] =
      typeof second === 'function' ? [undefined, second] : [second, third];
    assertShape(options, OPTIONS, 'options');
    assertCallback(callback);
    if (word !== 'retry') host.audit?.noteAssertion();
    if (!enclosingWait() && !routing.isHandling) beforeStep(titleOf(word, condition));
    const waiting = new Waiting(word, condition, options);
    const result = (): unknown => (word === 'retry' ? waiting.result : undefined);
    let holds = waiting.try();
    if (callback) return void waiting.inBackground(holds, callback);
    // A blocked thread would never let an async condition finish, so here alone there is a promise.
    if (holds instanceof Promise) {
      return new Promise((resolve, reject) => {
        void waiting.inBackground(holds, (error) => (error ? reject(error) : resolve(result())));
      });
    }
    noteBlocking();
    while (holds !== true && !waiting.isOver) {
      sleep(waiting.interval);
      holds = waiting.try();
    }
    const error = waiting.conclude(holds === true);
    if (error) throw error;
    return result();
  };
}

const until = waiter('until');

/** @internal */
export const wait: Wait = {
  until,
  for: until,
  while: waiter('while'),
  retry: waiter('retry') as Wait['retry'],
};
