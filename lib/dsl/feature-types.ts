import type { Browser } from './browser/browser';
import type { Context } from './context';
import type { Memory } from './memory';
import type { FeatureOptions, TestOptions } from './options';
import type { QueryFunction } from './query/query';

export type FeatureBody = (
  this: Context,
  context: Context,
  browser: Browser,
  $: QueryFunction,
) => unknown;

export interface FeatureDefiner<Suite> {
  (title: string, body: FeatureBody): Suite;
  (title: string, options: FeatureOptions, body: FeatureBody): Suite;
}

/** `feature`, for an entry point's own types of suite, test and test function. */
export interface FeatureOf<Suite, Test, Body> extends FeatureDefiner<Suite> {
  /** Runs this feature, and those it depends on, and no others. */
  only: FeatureDefiner<Suite>;
  /** Reports this feature's tests as skipped, and does not run them. */
  skip: FeatureDefiner<Suite>;
  /** The Mocha test that is running, also in its `beforeEach` and `afterEach` hooks. */
  readonly currentTest: Test | undefined;
  /** Like `it`, but reported only if it fails, and then the rest of its `describe` is skipped. */
  step(title: string, body: Body): Test;
  /** Goes on with an earlier `describe`, so that a failed step there skips these tests too. */
  resume(group: Suite, body: () => void): Suite;
  /**
   * A test with fresh users and mail of its own, which no other test needs even in a `sequential` feature.
   * @example feature.scenario('Greeting', {}, (context, browser) => browser.visit('/'));
   */
  scenario(title: string, options: TestOptions, body: FeatureBody): Test;
  /**
   * Where a compiled .spec file keeps what it remembers.
   * @example const memory = feature.memory();
   */
  memory(): Memory;
}
