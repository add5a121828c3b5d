import { withoutInvisibles } from '../base/text/invisibles';
import { normalizeSpace } from '../base/text/normalize-space';
import type { MailPattern, MailQuery } from './message';
import type { Received } from './parse';

function anyMatches(
  candidates: string[],
  pattern: MailPattern | undefined,
  isAddress = false,
): boolean {
  if (pattern === undefined) return true;
  const texts = [...candidates, ...candidates.map(withoutInvisibles)];
  if (typeof pattern !== 'string')
    return texts.some((text) => text.search(new RegExp(pattern.source, pattern.flags)) >= 0);
  if (isAddress)
    return candidates.some((address) => address.toLowerCase() === pattern.trim().toLowerCase());
  return texts.some((text) => normalizeSpace(text).includes(normalizeSpace(pattern)));
}

/** An address must be equal, in any letter case. A subject or a text need only contain the words. */
export const matches = (
  { message, searchable }: Received,
  { to, from, subject, text }: MailQuery,
): boolean =>
  anyMatches(message.to, to, true) &&
  anyMatches([message.from], from, true) &&
  anyMatches([message.subject], subject) &&
  anyMatches(searchable, text);

/** The form marks in a message, even one that its mailer has wrapped over two lines. */
export function marksIn({ message, searchable }: Received): string[] {
  const text = [message.subject, ...searchable].join('|').replace(/\s/g, '');
  return Array.from(text.matchAll(/\[FormTester:([\da-f]{24})\]/g), ([, mark]) => mark as string);
}
