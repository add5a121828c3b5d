import { COMMANDS, parseCommand } from './parse-command';
import { BLOCK_WORDS, parseBlock } from './parse-block';
import { parseHeader, parseVisit } from './parse-header';
import { parseFollow } from './parse-mail';
import { parseCall } from './parse-name';
import { parseRemember } from './parse-remember';
import { parseObservation, SUBJECTS } from './parse-observation';
import type { Tokens } from './tokens';
import { Mistake, type Content } from '../tree';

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
  'use',
  'do',
  'remember',
  'follow',
  'skip',
  'parallel',
  ...BLOCK_WORDS,
] as const;

const parsePath = (tokens: Tokens, what: string): string =>
  tokens.peek() && !/^["“‘]/.test(tokens.peek())
    ? tokens.take()
    : tokens.reference(what, false).text;

function parseRequire(tokens: Tokens): Content {
  const path = parsePath(tokens, "the fixture's path");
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
  const method = tokens.keyword(['get', 'post', 'put', 'patch', 'delete'], ['head']);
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
  if (tokens.accept(['use'])) return { type: 'use', path: parsePath(tokens, "the file's path") };
  if (tokens.accept(['do'])) return { type: 'do', ...parseCall(tokens) };
  if (tokens.accept(['remember'])) return parseRemember(tokens);
  if (tokens.accept(['follow'])) return parseFollow(tokens);
  if (tokens.accept(['skip'])) return { type: 'skip', reason: tokens.reference('the reason') };
  if (tokens.accept(['parallel'])) return { type: 'parallel' };
  // A switch is also something to observe.
  const isRole = /^switch\s+'/i.test(tokens.text.slice(tokens.column - 1));
  const verb = !isRole && tokens.accept(COMMANDS);
  if (verb) return { type: 'command', command: parseCommand(verb, tokens) };
  const after = tokens.accept(['after']) !== undefined;
  const observation = parseObservation(tokens);
  if (observation) return { type: 'observation', observation, after };
  if (after)
    throw tokens.unexpected(`an observation (${SUBJECTS.join(', ')} or a count)`, SUBJECTS);
  if (tokens.peek().startsWith('|'))
    throw new Mistake(tokens.column, 'A table belongs under an examples: line, in a scenario.');
  if (tokens.peek().startsWith('#'))
    throw new Mistake(tokens.column, 'A comment starts with -- or //, not with #.');
  throw tokens.unexpected('a command or an observation', OPENERS);
}

/** What one line says. Throws a `Mistake`. */
export function parseStatement(tokens: Tokens): Content {
  const header = tokens.accept(['visit', 'query', 'as']);
  if (header === 'visit') return parseVisit(tokens);
  if (header === 'query') return { type: header, selector: parseHeader(header, tokens), body: [] };
  if (header === 'as') return { type: header, user: parseHeader(header, tokens), body: [] };
  const block = parseBlock(tokens);
  if (block) return block;
  const content = parseLine(tokens);
  tokens.finish();
  return content;
}
