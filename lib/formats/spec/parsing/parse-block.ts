import { Mistake, type Content, type Reference } from '../tree';
import { beforeColon } from './parse-header';
import { assertEachOnce, checkValueName, parseCallName, parseWord } from './parse-name';
import type { Tokens } from './tokens';

/** The words that open a block, besides `visit`, `query` and `as`. */
export const BLOCK_WORDS = [
  'define',
  'scenario',
  'examples',
  'afterwards',
  'on',
  'except',
] as const;

function parseDefine(tokens: Tokens): Content {
  const words = beforeColon('define', 'a name', tokens);
  const { text: name } = parseCallName(words, 'a name for it');
  const parameters: Reference[] = [];
  while (words.hasMore) parameters.push(checkValueName(parseWord(words, "a value's name")));
  assertEachOnce(parameters);
  return { type: 'define', name, parameters, body: [] };
}

function parseScenario(tokens: Tokens): Content {
  const words = beforeColon('scenario', 'a title', tokens);
  const { text: title, column } = words.reference('its title', false);
  words.finish();
  if (title.trim() === '') throw new Mistake(column, "A scenario's title cannot be empty.");
  return { type: 'scenario', title, body: [] };
}

function parseOn(tokens: Tokens, negated: boolean): Content {
  const { text, position } = beforeColon('on', "a project's name", tokens);
  const projects = Array.from(text.slice(position.column - 1).matchAll(/[^\s,']+/g))
    .filter(([word]) => !/^(and|or)$/i.test(word))
    .map(({ 0: name, index }) => ({
      ...position,
      column: position.column + index,
      text: name,
      quoted: false,
    }));
  if (projects.length === 0)
    throw new Mistake(position.column, "Expected a project's name before the colon.");
  return { type: 'on', projects, negated, body: [] };
}

/** Gives nothing for a line that opens none of these. */
export function parseBlock(tokens: Tokens): Content | undefined {
  const [, alone] = /^(examples|afterwards)(?=:|$)/i.exec(tokens.peek()) ?? [];
  if (alone) {
    const [from, isExamples] = [tokens.column - 1 + alone.length, /^ex/i.test(alone)];
    const [colon] = /^\s*:/.exec(tokens.text.slice(from)) ?? [];
    if (!colon) throw new Mistake(from + 1, `Expected a colon after ${alone}.`);
    tokens.advanceTo(from + colon.length);
    tokens.finish();
    return isExamples
      ? { type: 'examples', columns: [], rows: [] }
      : { type: 'afterwards', body: [] };
  }
  if (tokens.accept(['define'])) return parseDefine(tokens);
  if (tokens.accept(['scenario', 'scenario:'])) return parseScenario(tokens);
  if (tokens.accept(['on'])) return parseOn(tokens, false);
  return tokens.accept(['except']) && tokens.keyword(['on']) && parseOn(tokens, true);
}
