import type { Content, Excerpt, Origin } from '../tree';
import { parseMail } from './parse-mail';
import { AFTER_REMEMBERED, checkValueName, parseCall, parseWord } from './parse-name';
import { parseIndex, parseTarget, startsPart } from './parse-target';
import type { Tokens } from './tokens';

const NEW_ADDRESS = ['email address', 'mail address', 'address', 'email'];

function parseTextOf(tokens: Tokens): Origin {
  const isMail = tokens.acceptPhrase('email') || tokens.acceptPhrase('the email');
  return isMail
    ? { of: 'email', mail: parseMail(tokens) }
    : { of: 'text', target: parseTarget(tokens) };
}

function parseWhat(tokens: Tokens, isInNumber: boolean): Origin {
  const accept = (phrase: string): boolean =>
    ['', 'the ', 'a '].some((article) => tokens.acceptPhrase(article + phrase));
  if (accept('text of')) return parseTextOf(tokens);
  if (accept('value of')) return { of: 'value', target: parseTarget(tokens, ['field']) };
  if (accept('result of')) return { of: 'result', call: parseCall(tokens, true) };
  if (NEW_ADDRESS.some((words) => accept(`new ${words}`))) return { of: 'address' };
  const ahead = tokens.upTo(tokens.text.length);
  // A value may be called `title`, too.
  const isJoined = !!ahead.take() && ahead.atJoiner;
  const word = isJoined ? undefined : (['url', 'title', 'unique'] as const).find(accept);
  if (word) return { of: word };
  if (isInNumber && !isJoined && (startsPart(tokens.peek()) || /^email$/i.test(tokens.peek())))
    return parseTextOf(tokens);
  if (!tokens.atQuote && !isJoined && !AFTER_REMEMBERED.test(ahead.peek()))
    throw tokens.unexpected(
      'text of, value of, number in, url, title, unique, new address, result of, or a value',
    );
  return { of: 'given', value: tokens.reference('the value') };
}

function parseNumber(tokens: Tokens): Excerpt {
  const ahead = tokens.upTo(tokens.text.length);
  ahead.accept(['the']);
  const { index } = parseIndex(ahead);
  if (!ahead.acceptPhrase('number in') && !ahead.acceptPhrase('number of')) return {};
  tokens.advanceTo(ahead.end);
  return { number: index ?? 'only' };
}

function parseMarkers(tokens: Tokens): Excerpt {
  if (tokens.accept(['between'])) {
    const after = tokens.reference('the text in front of it');
    tokens.keyword(['and']);
    return { after, before: tokens.reference('the text behind it') };
  }
  const side = tokens.accept(['after', 'before']);
  return side ? { [side]: tokens.reference('the text beside it') } : {};
}

/** As in `remember number in text of the status as id`. */
export function parseRemember(tokens: Tokens): Content {
  const number = parseNumber(tokens);
  const what = parseWhat(tokens, 'number' in number);
  const excerpt = { ...parseMarkers(tokens), ...number };
  tokens.keyword(['as']);
  return {
    type: 'remember',
    what,
    excerpt,
    name: checkValueName(parseWord(tokens, 'a name for it')),
  };
}
