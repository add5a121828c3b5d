import { Mistake, type Content, type Mail } from '../tree';
import { AFTER_REMEMBERED } from './parse-name';
import { parseIndex } from './parse-target';
import type { Tokens } from './tokens';

const KEYS = ['to', 'from', 'subject'] as const;
const EXISTENCE = /^(exists?|do(es)?NotExist)$/i;

/** What follows `email`: some of its text, and then `to`, `from` and `with subject` in any order. */
export function parseMail(tokens: Tokens): Mail {
  const mail: Mail = {};
  const word = tokens.peek().toLowerCase();
  const isKeyword =
    [...KEYS, 'with'].includes(word) || EXISTENCE.test(word) || AFTER_REMEMBERED.test(word);
  if (tokens.hasMore && (tokens.atFixture || !isKeyword)) mail.text = tokens.reference('the text');
  for (;;) {
    const { column } = tokens;
    const key = tokens.accept(['with', 'and'])
      ? (tokens.accept([...KEYS, 'text']) ?? 'text')
      : tokens.accept(KEYS);
    if (!key) return mail;
    if (mail[key]) throw new Mistake(column, `The message's ${key} is given twice.`);
    mail[key] = tokens.reference(key === 'to' || key === 'from' ? 'an address' : `the ${key}`);
  }
}

/** As in `follow link 'Confirm' in email to address`. */
export function parseFollow(tokens: Tokens): Content {
  tokens.accept(['the']);
  const { index } = parseIndex(tokens);
  tokens.keyword(['link']);
  const isNamed = index === undefined && tokens.hasMore && !tokens.isBeforeMore('in');
  const link = isNamed ? tokens.reference("some of the link's words") : undefined;
  tokens.keyword(['in']);
  tokens.accept(['the']);
  tokens.keyword(['email']);
  return { type: 'follow', link, index, mail: parseMail(tokens) };
}
