import { messageOf } from '../../../base/message-of';
import type { Position as Point } from '../../../bridge/records';
import { parseKeys } from '../../../dsl/browser/keys';
import { parseNamed, parseTarget, withPlaces } from './parse-target';
import type { Tokens } from './tokens';
import { Mistake, type Command, type Reference } from '../tree';

export const COMMANDS = [
  'click',
  'fill',
  'select',
  'press',
  'hover',
  'capture',
  'pause',
  'doubleClick',
  'rightClick',
  'check',
  'uncheck',
  'upload',
  'drag',
  'answer',
  'reload',
  'go',
  'switch',
  'open',
  'close',
  'set',
  'advance',
  'resume',
  'type',
  'blur',
  'tap',
  'drop',
] as const;

const MODIFIERS = /^(Alt|Control|ControlOrMeta|Meta|Shift)$/;

function parseNumber(tokens: Tokens, what: string, form: RegExp): number {
  if (!form.test(tokens.peek())) throw tokens.unexpected(what);
  return Number(tokens.take());
}

function parsePoint(tokens: Tokens): Point | undefined {
  if (!tokens.accept(['at'])) return undefined;
  const pixels = (): number =>
    parseNumber(tokens, 'two numbers of pixels, as in at 30 40', /^-?\d{1,6}(\.\d+)?$/);
  return { x: pixels(), y: pixels() };
}

function parseModifiers(tokens: Tokens): string[] | undefined {
  if (!tokens.accept(['holding'])) return undefined;
  const { text, column } = tokens.reference("the key's name", false);
  if (text.split('+').every((name) => MODIFIERS.test(name))) return text.split('+');
  throw new Mistake(column, 'Only Alt, Control, ControlOrMeta, Meta and Shift can be held.');
}

function parseValues(tokens: Tokens, what: string): Reference[] {
  const values: Reference[] = [];
  while (tokens.hasMore && !tokens.isBeforeMore('in') && !tokens.isBeforeMore('expecting'))
    values.push(tokens.reference(what));
  return values;
}

function parseKey(tokens: Tokens): Reference {
  tokens.keyword(['key']);
  const key = tokens.reference("the key's name", false);
  try {
    parseKeys(key.text);
  } catch (error) {
    throw new Mistake(key.column, messageOf(error));
  }
  return key;
}

function parseRest(verb: (typeof COMMANDS)[number], tokens: Tokens): Command {
  switch (verb) {
    case 'click':
    case 'doubleClick':
    case 'rightClick':
    case 'hover': {
      const target = parseTarget(tokens);
      const [position, modifiers] = [parsePoint(tokens), parseModifiers(tokens)];
      return { verb, target, ...(position && { position }), ...(modifiers && { modifiers }) };
    }
    case 'tap': {
      const [target, position] = [parseTarget(tokens), parsePoint(tokens)];
      return { verb, target, ...(position && { position }) };
    }
    case 'blur':
    case 'check':
    case 'uncheck':
      return { verb, target: parseTarget(tokens, ['field', 'selector']) };
    case 'select': {
      const target = parseTarget(tokens, ['selector', 'option']);
      if (tokens.accept(['nothing']))
        return { verb, target: withPlaces(target, tokens), options: [], isEmptied: true };
      const options = target.kind === 'option' ? [] : parseValues(tokens, 'an option');
      return { verb, target: withPlaces(target, tokens), options };
    }
    case 'fill':
    case 'type': {
      if (verb === 'type' && tokens.acceptBeforeMore('keys'))
        return { verb: 'keys', value: tokens.reference('the text') };
      const isKeyword = /^(\p{L}+|\d+\w\w)$/u.test(tokens.peek());
      const target = isKeyword
        ? parseTarget(tokens, ['field'])
        : withPlaces(parseNamed(tokens, 'selector'), tokens);
      if (tokens.isBeforeMore('with'))
        throw new Mistake(
          tokens.column,
          'The value comes straight after the field, with no "with".',
        );
      const value = tokens.reference('the value');
      return { verb, target: withPlaces(target, tokens), value };
    }
    case 'upload': {
      const target = parseTarget(tokens, ['field', 'button', 'selector']);
      const files = [tokens.reference("the file's path"), ...parseValues(tokens, "a file's path")];
      return { verb, target: withPlaces(target, tokens), files };
    }
    case 'drop': {
      const files = [tokens.reference("the file's path")];
      while (tokens.hasMore && !tokens.isBeforeMore('on'))
        files.push(tokens.reference("a file's path"));
      tokens.keyword(['on']);
      return { verb, files, target: parseTarget(tokens) };
    }
    case 'drag': {
      const [target, sourcePosition] = [parseTarget(tokens), parsePoint(tokens)];
      tokens.keyword(['to']);
      const [destination, targetPosition] = [parseTarget(tokens), parsePoint(tokens)];
      return { verb, target, destination, sourcePosition, targetPosition };
    }
    case 'press': {
      const key = parseKey(tokens);
      return { verb, key, ...(tokens.accept(['in']) && { target: parseTarget(tokens) }) };
    }
    case 'answer':
      if (!tokens.hasMore) throw tokens.unexpected('yes, no, or text in single quotes');
      if (!/^(yes|no)$/i.test(tokens.peek()))
        return { verb, answer: tokens.reference('the answer') };
      return { verb, answer: tokens.keyword(['yes', 'no']) === 'yes' };
    case 'pause':
      return tokens.accept(['clock']) ? { verb: 'clock', does: verb } : { verb };
    case 'resume':
      return { verb: tokens.keyword(['clock']), does: verb };
    case 'set':
    case 'advance': {
      const what = tokens.keyword(verb === 'set' ? ['clock', 'clipboard'] : ['clock']);
      tokens.acceptBeforeMore(verb === 'set' ? 'to' : 'by');
      if (what === 'clipboard') return { verb: what, value: tokens.reference('the text') };
      const value = tokens.reference(verb === 'set' ? 'the time' : 'the duration');
      return { verb: 'clock', does: verb, value };
    }
    case 'reload':
      return { verb };
    case 'go':
      return { verb: tokens.keyword(['back', 'forward']) };
    case 'open':
    case 'close':
      tokens.keyword(['window']);
      return { verb };
    case 'switch': {
      tokens.keyword(['to']);
      tokens.keyword(['window']);
      const { column } = tokens;
      return { verb, column, window: parseNumber(tokens, "a window's number", /^[1-9]\d{0,3}$/) };
    }
    case 'capture': {
      const format = tokens.keyword(['png', 'jpg', 'jpeg']);
      const name = tokens.reference("the picture's name");
      if (name.text.trim() === '')
        throw new Mistake(name.column, "A picture's name cannot be empty.");
      return { verb, format, name };
    }
  }
}

export function parseCommand(verb: (typeof COMMANDS)[number], tokens: Tokens): Command {
  const command = parseRest(verb, tokens);
  const canOpen = 'target' in command || command.verb === 'press';
  if (!canOpen || !tokens.accept(['expecting'])) return command;
  const opens = tokens.keyword(['popup', 'download']);
  const isNamed = opens === 'download' && tokens.hasMore;
  return { ...command, opens, ...(isNamed && { file: tokens.reference("the file's name") }) };
}
