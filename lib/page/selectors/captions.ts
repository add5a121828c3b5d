import { rawTextOf } from '../seeing/text';
import { accessibleNameOf, isPlainlyNamed } from './accessible-name';

/** What a button or link is called: its text, and its accessible name. */
export function captionsOf(element: Element): string[] {
  const text = element instanceof HTMLInputElement ? element.value : rawTextOf(element);
  return isPlainlyNamed(element) ? [text] : [text, accessibleNameOf(element)];
}
