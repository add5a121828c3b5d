import { literal } from '../../base/text/literal';
import { MASK } from '../../base/text/mask';
import { printable } from '../../base/text/printable';
import type { Locator } from '../../bridge/locator';
import type { OutlineEntry, OutlineView } from '../../bridge/records';
import type { Subject } from '../calls/subject';
import { writeQuery } from './write-query';

/** @internal `write` gives a selector in the reader's language. */
export function outlineText(
  entries: OutlineEntry[],
  write: (locator: Locator) => string = writeQuery,
): string {
  return entries.map((entry) => outlineLine(entry, write)).join('\n');
}

/** @internal */
export function outlineLine(
  { depth, locator, more, value, states = [] }: OutlineEntry,
  write: (locator: Locator) => string,
): string {
  const held = value === undefined ? '' : ` = ${value === MASK ? MASK : literal(value)}`;
  const state = states.length > 0 ? ` (${printable(states.join(', '))})` : '';
  return '  '.repeat(depth) + (locator ? write(locator) + held + state : `… and ${more} more`);
}

/** @internal */
export const readOutline = (
  { tab, locator, description }: Subject,
  isUnreported = false,
  view?: OutlineView,
): OutlineEntry[] =>
  tab.call(
    'outline',
    { locator, view },
    { what: `outline ${description || 'the page'}`, isUnreported },
  );
