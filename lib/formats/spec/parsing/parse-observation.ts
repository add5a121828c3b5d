import { LOOKS, parseLook } from './parse-look';
import { parseMail } from './parse-mail';
import { parseCounted, parsePlaces, parseTarget, startsPart, withPlaces } from './parse-target';
import type { Tokens } from './tokens';
import { Mistake, type Observation, type Target } from '../tree';

export const SUBJECTS = ['text', 'selector', 'url', 'title', 'email', 'page'] as const;

const EXISTENCE = { exists: false, exist: false, doesNotExist: true, doNotExist: true };
const STATES = {
  isVisible: ['visible', false],
  isNotVisible: ['visible', true],
  isSelected: ['checked', false],
  isNotSelected: ['checked', true],
  isEnabled: ['enabled', false],
  isDisabled: ['disabled', false],
} as const;

const STATE_NAMES = Object.keys(STATES) as (keyof typeof STATES)[];

function parseCount(tokens: Tokens): Observation {
  const { column } = tokens;
  const [, comparison, digits] = /^([<>]?)(\d{1,9})$/.exec(tokens.take()) ?? [];
  if (digits === undefined)
    throw new Mistake(column, 'Expected a count such as 3, <4 or >5, with no space after < or >.');
  const count = Number(digits);
  if (comparison === '<' && count === 0)
    throw new Mistake(column, 'No count is less than 0. For none, write 0.');
  const target = parseCounted(tokens);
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
    target: withPlaces(target, tokens),
    comparison: (comparison || '=') as '=',
    count,
    negated: EXISTENCE[verb],
  };
}

function parseAboutTarget(given: Target, tokens: Tokens): Observation {
  const isBare = Object.keys(given).every((key) => /^(kind|role|reference)$/.test(key));
  const { kind, role, reference, index, text, has } = given;
  if (isBare && role === 'dialog' && reference && tokens.accept(['wasShown']))
    return { about: 'dialog', text: reference };
  const states = [...STATE_NAMES, 'hasText', 'hasValue'] as const;
  const looks = isBare && kind === 'selector' ? LOOKS : [];
  const verb = tokens.keyword(
    ['exists', 'doesNotExist', ...(kind === 'text' ? [] : states), ...looks],
    ['exist', 'doNotExist', ...states],
  );
  if (verb === 'isAccessible' || verb === 'matchesScreenshot')
    return parseLook(verb, tokens, reference);
  if (verb === 'hasText' || verb === 'hasValue') {
    const of = verb === 'hasText' ? 'text' : 'value';
    const expected = tokens.reference(`the ${of}`);
    return { about: 'content', target: withPlaces(given, tokens), of, text: expected };
  }
  if (verb in STATES) {
    const [state, negated] = STATES[verb as keyof typeof STATES];
    return { about: 'element', target: withPlaces(given, tokens), state, negated };
  }
  const negated = EXISTENCE[verb as keyof typeof EXISTENCE];
  // Plain text exists as a part of any longer text, too.
  if (kind === 'text' && reference && index === undefined && !text && !has) {
    const places = [...(given.places ?? []), ...parsePlaces(tokens)];
    return { about: 'text', text: reference, negated, ...(places.length > 0 && { places }) };
  }
  return { about: 'element', target: withPlaces(given, tokens), state: 'present', negated };
}

export function parseObservation(tokens: Tokens): Observation | undefined {
  if (startsPart(tokens.peek())) return parseAboutTarget(parseTarget(tokens), tokens);
  if (/^[<>=\d]/.test(tokens.peek())) return parseCount(tokens);
  if (tokens.accept(['console'])) {
    const negated = tokens.keyword(['contains', 'doesNotContain']) === 'doesNotContain';
    return { about: 'console', negated, text: tokens.reference('the text') };
  }
  const about = tokens.accept(SUBJECTS);
  if (about === 'url' || about === 'title') {
    const verb = tokens.keyword(['contains', 'matches', 'doesNotContain']);
    return {
      about,
      whole: verb === 'matches',
      negated: verb === 'doesNotContain',
      text: tokens.reference('the text'),
    };
  }
  if (about === 'email') {
    const mail = parseMail(tokens);
    const verb = tokens.keyword(['exists', 'doesNotExist'], ['exist', 'doNotExist']);
    return { about, mail, negated: EXISTENCE[verb] };
  }
  if (!about) return undefined;
  const verb = tokens.keyword([...LOOKS, 'hasNoErrors']);
  return verb === 'hasNoErrors' ? { about: 'errors' } : parseLook(verb, tokens);
}
