import type { Tokens } from './tokens';
import { Mistake, type Observation, type Reference } from '../tree';

/** The observations that take in a whole page, or a part of it. */
export const LOOKS = ['isAccessible', 'matchesScreenshot'] as const;

/** One reference or more, up to the next of these keywords. */
function references(tokens: Tokens, what: string, keywords: string[]): Reference[] {
  const list = [tokens.reference(what)];
  while (tokens.hasMore && !keywords.includes(tokens.peek().toLowerCase()))
    list.push(tokens.reference(what));
  return list;
}

function tolerance(tokens: Tokens): number {
  const [, share, pixels] = /^(?:(\d{1,2}(?:\.\d+)?)%|(\d{1,9}))$/.exec(tokens.peek()) ?? [];
  if (!share && !pixels) throw tokens.unexpected('a share such as 0.5%, or a number of pixels');
  tokens.take();
  return pixels ? Number(pixels) : Number(`${share}e-2`);
}

export function parseLook(
  verb: (typeof LOOKS)[number],
  tokens: Tokens,
  selector?: Reference,
): Observation {
  if (verb === 'isAccessible') {
    const rules = { only: [] as Reference[], except: [] as Reference[] };
    while (tokens.hasMore)
      rules[tokens.keyword(['only', 'except'])].push(
        ...references(tokens, "a rule's name", ['only', 'except']),
      );
    return { about: 'accessibility', selector, ...rules };
  }
  const name = tokens.reference("the screenshot's name");
  if (name.text.trim() === '')
    throw new Mistake(name.column, "A screenshot's name cannot be empty.");
  const look: Observation = { about: 'screenshot', selector, name, masks: [] };
  while (tokens.hasMore) {
    if (tokens.keyword(['mask', 'tolerance']) === 'tolerance') look.tolerance = tolerance(tokens);
    else look.masks.push(...references(tokens, 'a CSS selector', ['mask', 'tolerance']));
  }
  return look;
}
