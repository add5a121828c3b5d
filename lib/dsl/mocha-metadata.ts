import type { FeatureUsers } from './context';
import type { FeatureOptions, TestOptions } from './options';

export interface FeatureMetadata {
  options: FeatureOptions;
  featureUsers: FeatureUsers;
  /** Holds the stack of the definition. */
  origin: Error;
}

/** What the API knows about Mocha's suites and tests, for the runner. */
export const metadata = {
  features: new WeakMap<Mocha.Suite, FeatureMetadata>(),
  /** The options given to a `describe` or an `it`. */
  options: new WeakMap<object, TestOptions>(),
  steps: new WeakSet<Mocha.Runnable>(),
  scenarios: new WeakSet<Mocha.Runnable>(),
  /** Ends what the latest scenario began. The next test calls it, since evidence and clean-ups need its users. */
  endScenario: undefined as (() => void) | undefined,
  /** The group that a suite goes on with. */
  resumed: new WeakMap<Mocha.Suite, Mocha.Suite>(),
  /** Set while tests run. */
  phase: undefined as 'root before' | 'features' | undefined,
  currentTest: undefined as Mocha.Test | undefined,
};

/** The nearest feature around a suite. */
export function featureAround(suite: Mocha.Suite | undefined): FeatureMetadata | undefined {
  return suite && (metadata.features.get(suite) ?? featureAround(suite.parent));
}

/** Whether the test that is running was written in a .spec file or in Markdown. */
export const isInPlainLanguage = (): boolean =>
  /\.(spec|md|markdown)$/i.test(metadata.currentTest?.file ?? '');
