import type Mocha from 'mocha';
import { clearTimeout, now, setImmediate, setTimeout } from '../../base/clock';
import { formatDuration } from '../../base/text/format-duration';
import { RunningTest } from '../../dsl/calls/running-test';
import { addTest, childOf } from '../add-test';
import type { Case, Group } from './case';
import type { LotteFile, PageRun } from './page-run';

/** Resolves once no case is under way. At the timeout, those that still are fail. */
async function untilIdle({ cases }: LotteFile): Promise<void> {
  const running = RunningTest.require();
  const unfinished = (): Case[] => cases.filter(({ state }) => state === 'running');
  const giveUp = (): void => {
    const when = `at the timeout of ${formatDuration(running.options.timeout())}`;
    for (const stuck of unfinished())
      stuck.fail(Object.assign(stuck.origin, { message: `${stuck.overdue} ${when}.` }));
  };
  // A little after the deadline of calls, whose failures say more.
  const timer = setTimeout(giveUp, Math.min(running.deadline + 50 - now(), 2 ** 31 - 1));
  for (let isIdle = false; !isIdle;) {
    const [first] = unfinished();
    await new Promise<void>((resolve) => (first ? first.whenOver(resolve) : setImmediate(resolve)));
    // Another case may have begun in the tick after the last one ended.
    isIdle = !first && unfinished().length === 0;
  }
  clearTimeout(timer);
}

/** Fails with the reason why the page did not open. */
export function rethrowFailure({ failure }: PageRun): void {
  if (failure) throw failure.error;
}

/**
 * Gives each of a page's cases a Mocha test. Cases may overlap, so the test that starts one waits
 * for all that are under way, and the tests of the others then only report.
 */
export function mount(page: PageRun, suite: Mocha.Suite, file: LotteFile): void {
  const suites = new Map<Group, Mocha.Suite>();
  let lateSuite: Mocha.Suite | undefined;
  const mountCase = (mounted: Case, base: Mocha.Suite): void => {
    const parent = mounted.groups.reduce((outer, group) => {
      suites.set(group, suites.get(group) ?? childOf(outer, group.name));
      return suites.get(group) as Mocha.Suite;
    }, base);
    const report = async function (this: Mocha.Context): Promise<void> {
      page.advance(mounted);
      await untilIdle(file);
      mounted.reported = true;
      if (mounted.state === 'failed') throw mounted.error;
      if (mounted.state !== 'passed') this.skip();
    };
    addTest(parent, mounted.name, report, mounted.isStep);
  };
  const mountPage = (nested: PageRun): void => {
    const child = childOf(suite, nested.opening.label);
    addTest(child, `open ${nested.opening.uri}`, () => rethrowFailure(nested), true);
    mount(nested, child, file);
  };
  for (const mounted of page.cases) mountCase(mounted, suite);
  page.nestedPages.forEach(mountPage);
  page.onNestedPage = mountPage;
  // Mocha has taken its list of a running suite's tests, but still sees new suites at its end.
  suite.afterAll(() => {
    page.onLateCase = page.onNestedPage = () => {
      throw new Error(
        `A case or a page was added to ${page.opening.label} after all of its cases had ended, so it would never run.`,
      );
    };
  });
  page.onLateCase = (late) => {
    const inner = late.groups.map(({ name }) => name).join(' ');
    lateSuite =
      lateSuite?.title === inner && !lateSuite.tests.some(({ state }) => state)
        ? lateSuite
        : childOf(suite, inner);
    mountCase(Object.assign(late, { groups: [] }), lateSuite);
  };
}
