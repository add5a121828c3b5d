/// <reference types="mocha" preserve="true" />
import type { FeatureOf } from './dsl/feature-types';
import type { TestOptions } from './dsl/options';
import type { Parallel } from './dsl/parallelize';
import type { Wait } from './dsl/wait';
import { provided } from './public/provided';

export * from './public/common';

// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Feature extends FeatureOf<Mocha.Suite, Mocha.Test, Mocha.Func | Mocha.AsyncFunc> {}

declare global {
  var feature: Feature;
  var wait: Wait;
  /** Joins `count` tasks that run at the same time. */
  var parallelize: (count: number) => Parallel;
  var should: Chai.Should;
  var expect: Chai.ExpectStatic;
  var assert: Chai.AssertStatic;

  interface Object {
    should: Chai.Assertion;
  }

  // eslint-disable-next-line @typescript-eslint/no-namespace
  namespace Mocha {
    interface TestFunction {
      (title: string, options: TestOptions, body?: Func | AsyncFunc): Test;
    }
    interface SuiteFunction {
      (title: string, options: TestOptions, body: (this: Suite) => void): Suite;
    }
    interface ExclusiveTestFunction {
      (title: string, options: TestOptions, body?: Func | AsyncFunc): Test;
    }
    interface ExclusiveSuiteFunction {
      (title: string, options: TestOptions, body: (this: Suite) => void): Suite;
    }
    interface PendingTestFunction {
      (title: string, options: TestOptions, body?: Func | AsyncFunc): Test;
    }
    interface PendingSuiteFunction {
      (title: string, options: TestOptions, body: (this: Suite) => void): Suite;
    }
  }
}

/**
 * A group of tests with a browser of its own.
 * @example
 * feature('Search', (context, browser, $) => {
 *   it('has a box', () => {
 *     browser.visit('/');
 *     $({ field: 'Search' }).should.be.visible;
 *   });
 * });
 */
export const feature: Feature = provided('feature');
export const describe: Mocha.SuiteFunction = provided('describe');
export const it: Mocha.TestFunction = provided('it');
export const before: Mocha.HookFunction = provided('before');
export const after: Mocha.HookFunction = provided('after');
export const beforeEach: Mocha.HookFunction = provided('beforeEach');
export const afterEach: Mocha.HookFunction = provided('afterEach');
