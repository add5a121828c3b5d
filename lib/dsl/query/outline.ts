import { literal } from '../../base/text/literal';
import { MASK } from '../../base/text/mask';
import { printable } from '../../base/text/printable';
import type { Locator } from '../../bridge/locator';
import type { OutlineEntry } from '../../bridge/records';
import type { Subject } from '../calls/subject';
import { writeQuery } from './write-query';

/** @internal `write` gives a selector in the reader's language. */
export function outlineText(
  entries: OutlineEntry[],
  write: (locator: Locator) => string = writeQuery,
): string {
  const lines = entries.map(({ depth, locator, more, value, states = [] }) => {
    const held = value === undefined ? '' : ` = ${value === MASK ? MASK : literal(value)}`;
    const state = states.length > 0 ? ` (${printable(states.join(', '))})` : '';
    return '  '.repeat(depth) + (locator ? write(locator) + held + state : `… and ${more} more`);
  });
  return lines.join('\n');
}

/** @internal */
export const readOutline = (
  { tab, locator, description }: Subject,
  isUnreported = false,
): OutlineEntry[] =>
  tab.call('outline', { locator }, { what: `outline ${description || 'the page'}`, isUnreported });
