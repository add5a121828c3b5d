import nodeAssert from 'node:assert';
import type Mocha from 'mocha';
import { holdsByAbsence } from '../../base/absence';
import { describePattern } from '../../base/text/quote';
import type { Assertion, Expectation, Locator, Pattern } from '../../bridge/locator';
import { RunningTest } from '../../dsl/calls/running-test';
import { host, type AuditListener } from '../../dsl/host';
import { metadata } from '../../dsl/mocha-metadata';
import type { AuditNotice } from '../../ipc/messages';
import { definitions } from '../loading/bdd';
import { sourceOf } from '../error-record';
import { notify } from '../notify';

/** Other negations fail when nothing matches, so they cannot hide a wrong selector. */
const PASSES_ON_NOTHING = ['present', 'visible', 'inViewport', 'count', 'texts'];

/** Misspelt words are as surely absent as the right ones. */
const deniesWords = (expectation: Expectation): expectation is Expectation & { pattern: Pattern } =>
  (expectation.of === 'text' || expectation.of === 'visibleText') && expectation.partly;

const searchFor = ({ steps }: Locator): string =>
  JSON.stringify(
    steps.filter(({ kind }) => ['find', 'filter', 'has', 'closest', 'or'].includes(kind)),
  );

function counting<T extends object>(check: T): T {
  return new Proxy(check, {
    apply(target, self, args): unknown {
      host?.audit?.noteAssertion();
      return Reflect.apply(target as () => unknown, self, args);
    },
  });
}

export function countChaiAssertions({ Assertion }: Chai.ChaiStatic): void {
  const prototype = Assertion.prototype as { assert: object };
  prototype.assert = counting(prototype.assert);
}

let countsNodeAssertions = false;

function countNodeAssertions(): void {
  if (countsNodeAssertions) return;
  countsNodeAssertions = true;
  for (const checks of [nodeAssert, nodeAssert.strict] as unknown as Record<string, object>[]) {
    for (const name of Object.keys(checks).filter((key) => /^(?!strict$)[a-z]/.test(key)))
      checks[name] = counting(checks[name] as object);
  }
}

/** Tells the runner what each test asserted. */
export class Auditor implements AuditListener {
  private readonly asserting = new WeakSet<RunningTest>();
  private readonly told = new Set<string>();

  constructor(readonly pagesFolder: string) {
    countNodeAssertions();
  }

  noteAssertion(assertion?: Assertion, description = ''): void {
    if (RunningTest.current) this.asserting.add(RunningTest.current);
    if (!assertion || !holdsByAbsence(assertion)) return;
    const { locator, expectation } = assertion;
    if (deniesWords(expectation)) {
      const { pattern } = expectation;
      const search = searchFor({
        ...locator,
        steps: [...locator.steps, { kind: 'filter', pattern }],
      });
      const words = `The text ${describePattern(pattern)} in ${description}`;
      return this.tell({
        is: 'absence',
        search,
        description: words,
        isOfWords: true,
        source: sourceOf(new Error()),
      });
    }
    if (!PASSES_ON_NOTHING.includes(expectation.of)) return;
    const search = searchFor(locator);
    this.tell({ is: 'absence', search, description, source: sourceOf(new Error()) });
  }

  noteMatch(locator: Locator): void {
    this.tell({ is: 'match', search: searchFor(locator) });
  }

  notePass(runnable: Mocha.Runnable, running: RunningTest): void {
    const { type, body } = runnable as Mocha.Test;
    if (type !== 'test' || metadata.steps.has(runnable) || runnable.pending) return;
    // A bare assert(), or another library's expect(), shows only in the code.
    if (this.asserting.has(running) || /\b(assert|expect)\b[\w.)]*\(/.test(body)) return;
    const source = sourceOf(definitions.get(runnable) ?? {});
    if (source) this.tell({ is: 'unasserted', title: runnable.fullTitle(), source });
  }

  private tell(notice: AuditNotice): void {
    const key = JSON.stringify(notice);
    if (!this.told.has(key)) notify(notice);
    this.told.add(key);
  }
}
