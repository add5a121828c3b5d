import { types } from 'node:util';
import { assertShape } from '../base/shape';
import { createContext, type FeatureUsers } from './context';
import type { FeatureBody, FeatureDefiner, FeatureOf } from './feature-types';
import { host } from './host';
import { metadata } from './mocha-metadata';
import { FEATURE_OPTIONS, type FeatureOptions } from './options';

function definer(
  describer: () => (title: string, body: (this: Mocha.Suite) => void) => Mocha.Suite | void,
): FeatureDefiner<Mocha.Suite> {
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
    const featureUsers: FeatureUsers = { file: host.currentFile(), contexts: [] };
    const origin = new Error();
    return describer()(title, function () {
      metadata.features.set(this, { options, featureUsers, origin });
      const context = createContext(featureUsers, title, options);
      body.call(context, context, context.browser, context.$);
    }) as Mocha.Suite;
  };
}

/** @internal */
export const feature: FeatureOf<Mocha.Suite, Mocha.Test, Mocha.Func | Mocha.AsyncFunc> =
  Object.defineProperty(
    Object.assign(
      definer(() => describe),
      {
        only: definer(() => describe.only),
        skip: definer(() => describe.skip),
        currentTest: undefined,
        step(title: string, body: Mocha.Func | Mocha.AsyncFunc): Mocha.Test {
          const test = it(title, body);
          metadata.steps.add(test);
          return test;
        },
        resume(group: Mocha.Suite, body: () => void): Mocha.Suite {
          const suite = describe(group.title, body);
          metadata.resumed.set(suite, metadata.resumed.get(group) ?? group);
          return suite;
        },
      },
    ),
    'currentTest',
    { get: () => metadata.currentTest },
  );
