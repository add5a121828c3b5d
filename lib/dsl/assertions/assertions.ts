import { countOf } from '../../base/text/count-of';
import { Browser } from '../browser/browser';
import { subjectOf } from '../calls/subject';
import { host } from '../host';
import { Query } from '../query/query';
import { beAccessible } from './accessible';
import { BROWSER_METHODS, QUERY_METHODS, QUERY_STATES, type Worded } from './expectations';
import { warnOfHiddenMatch } from './hidden-match';
import { warnOfLongerText } from './longer-text';
import { matchScreenshot } from './match-screenshot';
import { refuseBlindAssertions } from './refusals';

type Inherited = (this: Chai.AssertionStatic, ...args: unknown[]) => unknown;

const MOST_ARGUMENTS: Record<string, number | undefined> = { attr: 2, css: 2, matchScreenshot: 2 };
const FOR_SEVERAL: Record<string, string | undefined> = {
  class: " For several classes, write class('one two').",
  text: ' For several elements, write texts([…]).',
};

/** What would be passed over in silence, and so leave its writer believing that it was checked. */
function refuseIgnored(name: string, args: unknown[], hasQuantifier: boolean): void {
  if (hasQuantifier) {
    throw new TypeError(
      `"${name}" does not go with "all" or "any". For every match, write each((one) => one.should…). For some match, narrow the query with filter().`,
    );
  }
  const most = MOST_ARGUMENTS[name] ?? 1;
  if (args.slice(most).every((surplus) => surplus === undefined)) return;
  throw new TypeError(
    `"${name}" takes ${countOf(most, 'argument')}, not ${args.length}.${FOR_SEVERAL[name] ?? ''} A message goes in expect(query, message).`,
  );
}

/** Teaches Chai to assert on queries and browsers, trying again until the assertion holds. */
export function assertionsPlugin(chai: Chai.ChaiStatic, utils: Chai.ChaiUtils): void {
  const [{ Assertion }, { flag }] = [chai, utils];
  refuseBlindAssertions(chai, utils);
  const targetOf = (assertion: object): unknown => flag(assertion, 'object') as unknown;

  function verify(assertion: object, [expectation, words]: Worded): void {
    const { tab, locator, description } = subjectOf(targetOf(assertion) as object);
    const negated = flag(assertion, 'negate') === true;
    const what = `${description || 'the page'} ${negated ? 'not ' : ''}to ${words}`;
    const message = flag(assertion, 'message') as string | undefined;
    const args = { locator, expectation, negated };
    host.audit?.noteAssertion(args, description);
    tab.call('expect', args, { what, assertion: true, message });
    warnOfLongerText(tab, args);
    warnOfHiddenMatch(tab, args, description);
  }

  /** Handles `name` for one kind of target, and leaves every other value to Chai or its plugins. */
  function extend(
    how: 'Method' | 'Property',
    name: string,
    kind: typeof Query | typeof Browser,
    handle: (assertion: object, args: unknown[]) => void,
  ): void {
    const existed = name in Assertion.prototype;
    const overwrite = Assertion[`overwrite${how}`].bind(Assertion) as (
      name: string,
      wrap: (inherited: Inherited) => Inherited,
    ) => void;
    overwrite(
      name,
      (inherited) =>
        function (...args) {
          if (targetOf(this) instanceof kind) {
            refuseIgnored(name, args, flag(this, 'all') === true || flag(this, 'any') === true);
            return handle(this, args);
          }
          if (existed) return inherited.apply(this, args);
          const example = kind === Query ? 'a query, such as $("h1")' : 'a browser';
          throw new TypeError(
            `Invalid Chai property: ${name}. It asserts on ${example}, not on a plain value.`,
          );
        },
    );
  }

  for (const [kind, methods] of [
    [Query, QUERY_METHODS],
    [Browser, BROWSER_METHODS],
  ] as const) {
    for (const [name, build] of Object.entries(methods)) {
      extend('Method', name, kind, (assertion, args) =>
        verify(assertion, build(flag(assertion, 'contains') === true, args)),
      );
    }
  }
  for (const of of QUERY_STATES) {
    extend('Property', of, Query, (assertion) =>
      verify(assertion, [{ of }, `be ${of === 'inViewport' ? 'in the viewport' : of}`]),
    );
  }
  for (const [how, name, check] of [
    ['Method', 'matchScreenshot', matchScreenshot],
    ['Method', 'accessibleWith', beAccessible],
    ['Property', 'accessible', beAccessible],
  ] as const) {
    for (const kind of [Browser, Query]) {
      extend(how, name, kind, (assertion, args) => {
        if (flag(assertion, 'negate'))
          throw new TypeError(`"${name}" cannot go with "not", which a broken page would satisfy.`);
        host.audit?.noteAssertion();
        const message = flag(assertion, 'message') as string | undefined;
        check(subjectOf(targetOf(assertion) as object), args, message);
      });
    }
  }
  // Of the query object itself, these would always hold.
  for (const name of ['exist', 'exists', 'ok']) {
    extend('Property', name, Query, (assertion) =>
      verify(assertion, [{ of: 'present' }, 'be present']),
    );
  }
}
