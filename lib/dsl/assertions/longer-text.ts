import { quote } from '../../base/text/quote';
import type { Assertion } from '../../bridge/locator';
import type { TabHandle } from '../calls/tab-handle';
import { isInPlainLanguage } from '../mocha-metadata';
import { warn } from '../warn';

/**
 * In `.spec`, `text 'Error' exists` takes part of a text, and `isNotVisible` takes the whole. So the
 * second holds beside "Error: card declined", which its writer is unlikely to mean.
 */
export function warnOfLongerText(
  tab: TabHandle,
  { locator, expectation, negated }: Assertion,
): void {
  const last = locator.steps.at(-1);
  const words = last?.kind === 'find' && last.finder.by === 'text' && last.finder.pattern;
  if (!negated || expectation.of !== 'visible' || typeof words !== 'string') return;
  if (!isInPlainLanguage()) return;
  const around = { ...locator, steps: locator.steps.slice(0, -1) };
  const described = { what: 'read the text', isUnreported: true };
  const shown = tab.call('longerText', { locator: around, words }, described);
  if (shown)
    warn(
      `no text is exactly ${quote(words)}, but the page shows ${quote(shown)}. To deny part of a text, write doesNotExist.`,
      new Error(),
    );
}
