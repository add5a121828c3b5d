import { normalizeSpace } from '../../base/text/normalize-space';
import type { LocatorStep } from '../../bridge/locator';
import { done, isNotYet, type Answer } from '../answer';
import { isElement } from '../dom/tree';
import { visibleSpellingsOf } from '../seeing/visible-text';
import { locate } from '../selectors/locate';

const BEFORE = 20;
const AFTER = 60;

/** Shown text that has `words` in it, from the matches of `steps` or from the whole page. */
export function longerText({
  steps,
  words,
}: {
  steps: LocatorStep[];
  words: string;
}): Answer<string | null> {
  const scopes = steps.length > 0 ? locate(steps) : [document.body];
  const wanted = normalizeSpace(words);
  const text = (isNotYet(scopes) ? [] : scopes)
    .flatMap((scope) => (scope && isElement(scope) ? visibleSpellingsOf(scope) : []))
    .map(normalizeSpace)
    .find((one) => one.includes(wanted));
  if (!text || wanted === '') return done(null);
  const at = text.indexOf(wanted);
  const [start, end] = [Math.max(0, at - BEFORE), at + wanted.length + AFTER];
  return done(`${start > 0 ? '…' : ''}${text.slice(start, end)}${end < text.length ? '…' : ''}`);
}
