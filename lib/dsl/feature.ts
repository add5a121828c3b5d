import { types } from 'node:util';
import { assertShape } from '../base/shape';
import { UserHandle } from './calls/user-handle';
import { createContext, type FeatureUsers } from './context';
import type { FeatureBody, FeatureDefiner, FeatureOf } from './feature-types';
import { host } from './host';
import { ownMailFromNow } from './inbox';
import { Memory } from './memory';
import { featureAround, metadata } from './mocha-metadata';
import { FEATURE_OPTIONS, type FeatureOptions, type TestOptions } from './options';

function assertAgreeing(options: FeatureOptions): void {
  const { parallel, sequential, isolate, user, state } = options;
  if (parallel && (sequential || isolate === 'feature'))
    throw new TypeError(
      `options.parallel cannot go with ${sequential ? 'sequential' : "isolate: 'feature'"}, in which tests need each other.`,
    );
  if (user !== undefined && state !== undefined)
    throw new TypeError(
      'options.user cannot go with options.state. Each says how the user begins.',
    );
}

function scenario(title: string, options: TestOptions, body: FeatureBody): Mocha.Test {
  if (typeof body !== 'function')
    throw new TypeError('feature.scenario takes a title, options and a function.');
  const define = it as (title: string, options: TestOptions, body: Mocha.Func) => Mocha.Test;
  const test = define(title, options, () => {
    const around = featureAround(test.parent);
    if (!around) throw new Error('feature.scenario belongs in a feature.');
    // Mocha's own retry is still the same test.
    metadata.endScenario?.();
    const users: FeatureUsers = { file: around.featureUsers.file, contexts: [] };
    const restoreMail = ownMailFromNow();
    metadata.endScenario = () => (UserHandle.closeAll(users), restoreMail());
    const context = createContext(
      users,
      around.featureUsers.contexts[0]?.name ?? title,
      around.options,
    );
    return body.call(context, context, context.browser, context.$);
  });
  metadata.scenarios.add(test);
  return test;
}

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
    assertAgreeing(options);
    const featureUsers: FeatureUsers = { file: host.currentFile(), contexts: [] };
    const origin = new Error();
    return describer()(title, function () {
      metadata.features.set(this, { options, featureUsers, origin });
      const context = createContext(featureUsers, options.user ?? title, options);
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
        scenario,
        memory: () => new Memory(),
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
