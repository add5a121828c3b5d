import { types } from 'node:util';
import { assertShape } from '../base/shape';
import type { Browser } from './browser/browser';
import { createContext, type Context, type FeatureUsers } from './context';
import { host } from './host';
import { marks } from './marks';
import { FEATURE_OPTIONS, type FeatureOptions } from './options';
import type { QueryFunction } from './query/query';

export type FeatureBody = (
  this: Context,
  context: Context,
  browser: Browser,
  $: QueryFunction,
) => unknown;

export interface FeatureDefiner {
  (title: string, body: FeatureBody): Mocha.Suite;
  (title: string, options: FeatureOptions, body: FeatureBody): Mocha.Suite;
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
export interface Feature extends FeatureDefiner {
  /** Runs this feature, and those it depends on, and no others. */
  only: FeatureDefiner;
  skip: FeatureDefiner;
  /** The Mocha test that is running, also in its `beforeEach` and `afterEach` hooks. */
  readonly currentTest: Mocha.Test | undefined;
  /** Like `it`, but reported only if it fails, and then the rest of its `describe` is skipped. */
  step(title: string, body: Mocha.Func | Mocha.AsyncFunc): Mocha.Test;
  /** Goes on with an earlier `describe`, so that a failed step there skips these tests too. */
  resume(group: Mocha.Suite, body: () => void): Mocha.Suite;
}

function definer(
  describer: () => (title: string, body: (this: Mocha.Suite) => void) => Mocha.Suite | void,
): FeatureDefiner {
  return (title: string, ...rest: [FeatureBody] | [FeatureOptions, FeatureBody]) => {
    const [options, body] = rest.length === 1 ? [{}, rest[0]] : rest;
    if (typeof title !== 'string' || typeof body !== 'function') {
      throw new TypeError('feature takes a title, options if any, and a function.');
    }
    // Tests defined after an await would land outside the feature, or never run.
    if (types.isAsyncFunction(body)) {
      throw new TypeError(
        `The function of "${title}" cannot be async. Move what it awaits into before().`,
      );
    }
    assertShape(options, FEATURE_OPTIONS, 'options');
    const featureUsers: FeatureUsers = { file: host.currentFile(), count: 0 };
    const origin = new Error();
    return describer()(title, function () {
      marks.features.set(this, { options, featureUsers, origin });
      const context = createContext(featureUsers, title, options);
      body.call(context, context, context.browser, context.$);
    }) as Mocha.Suite;
  };
}

/** @internal */
export const feature: Feature = Object.defineProperty(
  Object.assign(
    definer(() => describe),
    {
      only: definer(() => describe.only),
      skip: definer(() => describe.skip),
      currentTest: undefined,
      step(title: string, body: Mocha.Func | Mocha.AsyncFunc): Mocha.Test {
        const test = it(title, body);
        marks.steps.add(test);
        return test;
      },
      resume(group: Mocha.Suite, body: () => void): Mocha.Suite {
        const suite = describe(group.title, body);
        marks.resumed.set(suite, marks.resumed.get(group) ?? group);
        return suite;
      },
    },
  ),
  'currentTest',
  { get: () => marks.currentTest },
);
