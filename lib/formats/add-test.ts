import Mocha from 'mocha';
import { metadata } from '../dsl/mocha-metadata';

/** For a format whose tests become known while its feature runs. */
export function addTest(
  suite: Mocha.Suite,
  title: string,
  body: Mocha.AsyncFunc | Mocha.Func,
  isStep = false,
): void {
  const test = new Mocha.Test(title, body);
  suite.addTest(test);
  test.file = suite.file;
  if (isStep) metadata.steps.add(test);
}

export function childOf(parent: Mocha.Suite, title: string): Mocha.Suite {
  return Object.assign(Mocha.Suite.create(parent, title), { file: parent.file });
}
