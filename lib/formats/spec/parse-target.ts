import { mistakeInRole } from '../../base/text/roles';
import type { Tokens } from './tokens';
import { Mistake, type Part, type Target } from './tree';

/** The ARIA roles that can stand as words. Any other is written after `role`. */
export const ROLE_WORDS = `alert alertdialog article banner cell checkbox columnheader combobox
  complementary contentinfo dialog figure form grid gridcell group heading img list listbox listitem log
  main menu menubar menuitem menuitemcheckbox menuitemradio navigation paragraph progressbar radio
  radiogroup region row rowheader search searchbox separator slider spinbutton status switch tab table
  tablist tabpanel textbox toolbar tooltip tree treegrid treeitem`.split(/\s+/);

export const KINDS = ['selector', 'button', 'link', 'text', 'field', 'option', 'testId'] as const;
const ORDINAL = /^(?:first|last|([1-9]\d{0,5})(?:st|nd|rd|th))$/i;
const COMMON = ['selector', 'button', 'link', 'text'];

export const startsPart = (word: string): boolean =>
  ORDINAL.test(word) ||
  [...KINDS, ...ROLE_WORDS, 'the', 'role'].some((one) => one.toLowerCase() === word.toLowerCase());

export function parseNamed(tokens: Tokens, kind: (typeof KINDS)[number]): Part {
  const isCss = kind === 'selector';
  const reference = tokens.reference(
    isCss ? 'a CSS selector' : `the ${kind === 'text' ? 'text' : `${kind}'s name`}`,
  );
  if (isCss && reference.text.trim() === '')
    throw new Mistake(reference.column, 'A CSS selector cannot be empty.');
  return { kind, reference };
}

function parseIndex(tokens: Tokens): Pick<Part, 'index'> {
  const [word, number = 1] = ORDINAL.exec(tokens.peek()) ?? [];
  if (!word) return {};
  tokens.take();
  return { index: /^last$/i.test(word) ? -1 : Number(number) - 1 };
}

/** After `the`, a role has no name, so that a value can follow it. */
function parseKind(tokens: Tokens, offered: string[], isNameless: boolean): Part {
  const word = tokens.keyword(offered, [...KINDS, ...ROLE_WORDS, 'role']);
  const kind = KINDS.find((one) => one === word);
  if (kind) return parseNamed(tokens, kind);
  const { text: role = word, column = 0 } =
    word === 'role' ? tokens.reference('a role', false) : {};
  const mistake = mistakeInRole(role);
  if (mistake) throw new Mistake(column, mistake);
  const isNamed = word === 'role' ? tokens.accept(['named']) : !isNameless && tokens.atQuote;
  return { kind: 'role', role, ...(isNamed && { reference: tokens.reference('its name') }) };
}

function parsePart(tokens: Tokens, offered: string[], isPlace: boolean): Part {
  const isNameless = !!tokens.accept(['the']);
  const index = parseIndex(tokens);
  if (isPlace && tokens.accept(['frame']))
    return { ...parseNamed(tokens, 'selector'), ...index, isFrame: true };
  const part = { ...parseKind(tokens, offered, isNameless), ...index };
  // A field holds nothing, and `fill field 'Name' with 'Ann'` is a slip that needs its own message.
  if (part.kind === 'field' || !tokens.acceptBeforeMore('with')) return part;
  return startsPart(tokens.peek())
    ? { ...part, has: parseKind(tokens, COMMON, false) }
    : { ...part, text: tokens.reference('the text that it holds') };
}

/** Each `in …` that follows. */
export function parsePlaces(tokens: Tokens): Part[] {
  const places: Part[] = [];
  while (tokens.acceptBeforeMore('in'))
    places.push(parsePart(tokens, ['dialog', 'row', 'form', 'frame', 'selector'], true));
  return places;
}

/** Places may also come after a command's values, where they read better. */
export function withPlaces(target: Target, tokens: Tokens): Target {
  const places = [...(target.places ?? []), ...parsePlaces(tokens)];
  return places.length > 0 ? { ...target, places } : target;
}

/** `offered` are the words that a mistake suggests. */
export const parseTarget = (tokens: Tokens, offered = COMMON): Target =>
  withPlaces(parsePart(tokens, offered, false), tokens);
