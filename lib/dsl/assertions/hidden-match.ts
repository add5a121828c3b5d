import type { Assertion } from '../../bridge/locator';
import type { TabHandle } from '../calls/tab-handle';
import { isInPlainLanguage } from '../mocha-metadata';
import { warn } from '../warn';

/** In `.spec`, `link 'Admin' exists` holds of a hidden link too, and its writer most likely means one that a person sees. */
export function warnOfHiddenMatch(
  tab: TabHandle,
  { locator, expectation, negated }: Assertion,
  description: string,
): void {
  const last = locator.steps.findLast((step) => step.kind === 'find');
  // A field is often hidden behind what a page draws for it, and so is an option.
  const isPlainControl = last?.finder.by === 'link' || last?.finder.by === 'button';
  if (negated || expectation.of !== 'present' || !isPlainControl || !isInPlainLanguage()) return;
  const count = (steps: typeof locator.steps): number =>
    tab
      .with({ whenIdle: false, look: 'now' })
      .call(
        'count',
        { locator: { ...locator, steps } },
        { what: `count ${description}`, isUnreported: true },
      );
  if (
    count([...locator.steps, { kind: 'visible', negated: false }]) > 0 ||
    count(locator.steps) === 0
  )
    return;
  warn(
    `${description} exists, but is hidden. If a person is to see it, write isVisible.`,
    new Error(),
  );
}
