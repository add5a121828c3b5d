// For projects whose globals are another tool's. Nothing here may refer to Mocha's types.
import type { FeatureOf } from './dsl/feature-types';
import type { TestOptions } from './dsl/options';
import { provided } from './public/provided';

export * from './public/common';

interface Limited {
  /** In milliseconds, with 0 for none. */
  timeout(limit: number | string): this;
  retries(count: number): this;
}

export interface Suite extends Limited {
  readonly title: string;
  fullTitle(): string;
}

export interface Test extends Suite {
  readonly state?: 'passed' | 'failed' | 'pending';
}

/** The function of a test or a hook. */
export type TestBody = (
  this: Limited & { skip(): never },
  done: (error?: unknown) => void,
) => unknown;

interface Define<Defined, Body> {
  (title: string, body?: Body): Defined;
  (title: string, options: TestOptions, body?: Body): Defined;
}

type Definer<Defined, Body> = Define<Defined, Body> &
  Record<'only' | 'skip', Define<Defined, Body>>;

interface Hook {
  (body: TestBody): void;
  (title: string, body: TestBody): void;
}

export type Feature = FeatureOf<Suite, Test, TestBody>;

/** A group of tests with a browser of its own. */
export const feature: Feature = provided('feature');
export const describe: Definer<Suite, (this: Suite) => void> = provided('describe');
export const it: Definer<Test, TestBody> = provided('it');
export const before: Hook = provided('before');
export const after: Hook = provided('after');
export const beforeEach: Hook = provided('beforeEach');
export const afterEach: Hook = provided('afterEach');
