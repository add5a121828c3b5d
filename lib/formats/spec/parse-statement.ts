import { messageOf } from '../../base/message-of';
import { parseKeys } from '../../dsl/browser/keys';
import { parseHeader } from './parse-header';
import { LOOKS, parseLook } from './parse-look';
import type { Tokens } from './tokens';
import {
  Mistake,
  type Command,
  type Content,
  type ElementKind,
  type Observation,
  type Reference,
  type Target,
} from './tree';

const COMMANDS = ['click', 'fill', 'select', 'press', 'hover', 'capture', 'pause'] as const;
const SUBJECTS = ['text', 'selector', 'url', 'title', 'email', 'page'] as const;
export const OPENERS = [
  'visit',
  'query',
  'as',
  'require',
  'tags',
  'send',
  'after',
  ...COMMANDS,
  ...SUBJECTS,
] as const;

const EXISTENCE = { exists: false, exist: false, doesNotExist: true, doNotExist: true };
const STATES = {
  isVisible: ['visible', false],
  isNotVisible: ['visible', true],
  isSelected: ['checked', false],
  isNotSelected: ['checked', true],
} as const;

function target(tokens: Tokens, kind: ElementKind): Target {
  const isCss = kind === 'selector';
  const reference = tokens.reference(
    isCss ? 'a CSS selector' : `the ${kind === 'text' ? 'text' : `${kind}'s name`}`,
  );
  if (isCss && reference.text.trim() === '')
    throw new Mistake(reference.column, 'A CSS selector cannot be empty.');
  return { kind, reference };
}

function parseCommand(verb: (typeof COMMANDS)[number], tokens: Tokens): Command {
  switch (verb) {
    case 'click':
    case 'hover':
      return {
        verb,
        target: target(
          tokens,
          tokens.keyword(['selector', 'button', 'link', 'text'], ['field', 'option']),
        ),
      };
    case 'select': {
      const chosen = target(tokens, tokens.keyword(['selector', 'option'], ['field']));
      const options: Reference[] = [];
      while (chosen.kind !== 'option' && tokens.hasMore)
        options.push(tokens.reference('an option'));
      return { verb, target: chosen, options };
    }
    case 'fill': {
      const isKeyword = /^\p{L}+$/u.test(tokens.peek());
      const field = target(
        tokens,
        isKeyword ? tokens.keyword(['field'], ['selector']) : 'selector',
      );
      return { verb, target: field, value: tokens.reference('the value') };
    }
    case 'pause':
      return { verb };
    case 'press': {
      tokens.keyword(['key']);
      const key = tokens.reference("the key's name", false);
      try {
        parseKeys(key.text);
      } catch (error) {
        throw new Mistake(key.column, messageOf(error));
      }
      return { verb, key };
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

function parseCount(tokens: Tokens): Observation {
  const { column } = tokens;
  const [, comparison, digits] = /^([<>]?)(\d{1,9})$/.exec(tokens.take()) ?? [];
  if (digits === undefined)
    throw new Mistake(column, 'Expected a count such as 3, <4 or >5, with no space after < or >.');
  const count = Number(digits);
  if (comparison === '<' && count === 0)
    throw new Mistake(column, 'No count is less than 0. For none, write 0.');
  const selector = target(tokens, 'selector').reference;
  const verbColumn = tokens.column;
  const verb = tokens.keyword(['exist'], ['exists', 'doNotExist', 'doesNotExist']);
  if (verb === 'doesNotExist' || (verb === 'doNotExist' && count === 0 && !comparison)) {
    throw new Mistake(
      verbColumn,
      `This count cannot go with ${verb}. For none, write 0 '…' exist.`,
    );
  }
  return {
    about: 'count',
    selector,
    comparison: (comparison || '=') as '=',
    count,
    negated: EXISTENCE[verb],
  };
}

function parseObservation(tokens: Tokens): Observation | undefined {
  if (/^[<>=\d]/.test(tokens.peek())) return parseCount(tokens);
  const about = tokens.accept(SUBJECTS);
  if (about === 'url' || about === 'title') {
    const whole = tokens.keyword(['contains', 'matches']) === 'matches';
    return { about, whole, text: tokens.reference('the text') };
  }
  if (about === 'email') {
    const text = tokens.reference('the text');
    tokens.keyword(['exists'], ['exist']);
    return { about, text };
  }
  if (about === 'text') {
    const text = tokens.reference('the text');
    return {
      about,
      text,
      negated: EXISTENCE[tokens.keyword(['exists', 'doesNotExist'], ['exist', 'doNotExist'])],
    };
  }
  if (about === undefined) return undefined;
  if (about === 'page') return parseLook(tokens.keyword(LOOKS), tokens);
  const selector = target(tokens, 'selector').reference;
  const stateNames = Object.keys(STATES) as (keyof typeof STATES)[];
  const verb = tokens.keyword(
    ['exists', 'doesNotExist', ...stateNames, ...LOOKS],
    ['exist', 'doNotExist'],
  );
  if (verb === 'isAccessible' || verb === 'matchesScreenshot')
    return parseLook(verb, tokens, selector);
  const [state, negated] =
    verb in STATES
      ? STATES[verb as keyof typeof STATES]
      : (['present', EXISTENCE[verb as keyof typeof EXISTENCE]] as const);
  return { about: 'element', selector, state, negated };
}

function parseRequire(tokens: Tokens): Content {
  const path =
    tokens.peek() && !/^["“‘]/.test(tokens.peek())
      ? tokens.take()
      : tokens.reference("the fixture's path").text;
  if (!/^[\p{L}_$][\p{L}\p{N}_$-]*$/u.test(tokens.peek()))
    throw tokens.unexpected('a name for the fixture, such as Bob');
  return { type: 'require', path, name: tokens.take() };
}

function parseTags(tokens: Tokens): Content {
  const tags: string[] = [];
  while (tokens.hasMore) {
    const isBare = /^[^"‘’“”]+$/.test(tokens.peek());
    const words = isBare ? tokens.take() : tokens.reference('a tag', false).text;
    tags.push(...words.split(/[\s,]+/).filter(Boolean));
  }
  if (tags.length === 0) throw tokens.unexpected('a tag, such as smoke');
  return { type: 'tags', tags };
}

function parseSend(tokens: Tokens): Content {
  const method = tokens.keyword(['get', 'post', 'put', 'patch', 'delete']);
  const path = tokens.reference('the path');
  const kind = tokens.accept(['json', 'form', 'text']);
  const content = kind && { kind, reference: tokens.reference(`the ${kind}`) };
  if (!tokens.hasMore) return { type: 'send', request: { method, path, content } };
  if (!tokens.accept(['expecting']))
    throw tokens.unexpected(
      `${content ? '' : 'json, form, text, '}expecting or the end of the line`,
      ['json', 'form', 'text', 'expecting'],
    );
  if (!/^[1-5]\d\d$/.test(tokens.peek())) throw tokens.unexpected('a status, such as 404');
  return { type: 'send', request: { method, path, content, status: Number(tokens.take()) } };
}

function parseLine(tokens: Tokens): Content {
  if (tokens.accept(['require'])) return parseRequire(tokens);
  if (tokens.accept(['tags', 'tag', 'tags:', 'tag:'])) return parseTags(tokens);
  if (tokens.accept(['send'])) return parseSend(tokens);
  const verb = tokens.accept(COMMANDS);
  if (verb) return { type: 'command', command: parseCommand(verb, tokens) };
  const after = tokens.accept(['after']) !== undefined;
  const observation = parseObservation(tokens);
  if (observation) return { type: 'observation', observation, after };
  if (after)
    throw tokens.unexpected(`an observation (${SUBJECTS.join(', ')} or a count)`, SUBJECTS);
  if (tokens.peek().startsWith('#'))
    throw new Mistake(tokens.column, 'A comment starts with -- or //, not with #.');
  throw tokens.unexpected('a command or an observation', OPENERS);
}

/** What one line says. Throws a `Mistake`. */
export function parseStatement(tokens: Tokens): Content {
  const header = tokens.accept(['visit', 'query', 'as']);
  if (header) {
    const { column } = tokens;
    const subject = parseHeader(header, tokens);
    if (header === 'query') return { type: 'query', selector: subject, body: [] };
    if (header === 'as') return { type: 'as', user: subject, body: [] };
    const address = /^(\/|[a-z][a-z\d+.-]*:\/\/|(about|data):)/i.test(subject)
      ? subject
      : `http://${subject}`;
    if (!address.startsWith('/') && !URL.canParse(address))
      throw new Mistake(column, 'This is not a valid address.');
    return { type: 'visit', address };
  }
  const content = parseLine(tokens);
  tokens.finish();
  return content;
}
