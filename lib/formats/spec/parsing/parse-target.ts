import { mistakeInRole } from '../../../base/text/roles';
import { nearest } from '../../../base/text/nearest';
import type { Tokens } from './tokens';
import { Mistake, type Part, type Target } from '../tree';

/** The ARIA roles that can stand as words. Any other is written after `role`. */
export const ROLE_WORDS = `alert alertdialog article banner cell checkbox columnheader combobox
  complementary contentinfo dialog figure form grid gridcell group heading img list listbox listitem log
  main menu menubar menuitem menuitemcheckbox menuitemradio navigation paragraph progressbar radio
  radiogroup region row rowheader search searchbox separator slider spinbutton status switch tab table
  tablist tabpanel textbox toolbar tooltip tree treegrid treeitem`.split(/\s+/);

export const KINDS = ['selector', 'button', 'link', 'text', 'field', 'option', 'testId'] as const;
const KIND_WORDS = [...KINDS, ...ROLE_WORDS, 'role'];
const ORDINAL = /^(?:first|last|([1-9]\d{0,5})(?:st|nd|rd|th))$/i;
const COMMON = ['selector', 'button', 'link', 'text'];

const VERBS =
  `exist exists doNotExist doesNotExist isVisible isNotVisible isSelected isNotSelected isEnabled isDisabled
  hasText hasValue wasShown`.split(/\s+/);
/** The words that can come straight after an element. */
const FOLLOWERS = [
  ...VERBS,
  ...'in with at to holding expecting nothing as between after before'.split(' '),
];
const CAN_BE_NAMELESS = /^(button|link|field|option)$/;

const isFollower = (tokens: Tokens): boolean =>
  !tokens.atFixture && FOLLOWERS.some((word) => word.toLowerCase() === tokens.peek().toLowerCase());

/** Whether a role's name comes next. A fixture there is a command's value, as in `fill textbox Bob.name`. */
function isAtRoleName(tokens: Tokens): boolean {
  if (tokens.atQuote) return true;
  if (!/^\p{L}/u.test(tokens.peek()) || tokens.atFixture || isFollower(tokens)) return false;
  // The last word of `dialog exits` is a slip.
  return (
    tokens.isBeforeMore(tokens.peek().toLowerCase()) ||
    !nearest(
      tokens.peek(),
      VERBS.filter((verb) => verb[0] === tokens.peek()[0]),
    )
  );
}

/** For a count: `rows` and `checkboxes` as well as `row`. */
const singularOf = (word: string): string | undefined =>
  [word, word.replace(/s$/i, ''), word.replace(/es$/i, '')].find(startsPart);

const PART_OPENERS = new Set([...KIND_WORDS, 'the'].map((word) => word.toLowerCase()));

export const startsPart = (word: string): boolean =>
  ORDINAL.test(word) || PART_OPENERS.has(word.toLowerCase());

export function parseNamed(tokens: Tokens, kind: (typeof KINDS)[number]): Part {
  const isCss = kind === 'selector';
  const reference = tokens.reference(
    isCss ? 'a CSS selector' : `the ${kind === 'text' ? 'text' : `${kind}'s name`}`,
  );
  if (isCss && reference.text.trim() === '')
    throw new Mistake(reference.column, 'A CSS selector cannot be empty.');
  return { kind, reference };
}

export function parseIndex(tokens: Tokens): Pick<Part, 'index'> {
  const [word, number = 1] = ORDINAL.exec(tokens.peek()) ?? [];
  if (!word) return {};
  tokens.take();
  return { index: /^last$/i.test(word) ? -1 : Number(number) - 1 };
}

/** What stands in front of a kind of element. After any of these, a link or the like needs no name. */
type Lead = 'the' | 'ordinal' | 'count' | undefined;

/** After `the`, a role has no name, so that a value can follow it. */
function parseKind(tokens: Tokens, offered: string[], lead: Lead): Part {
  const plural = lead === 'count' && singularOf(tokens.peek())?.toLowerCase();
  const singular = plural ? KIND_WORDS.find((one) => one.toLowerCase() === plural) : undefined;
  if (singular) tokens.take();
  const word = singular ?? tokens.keyword(offered, KIND_WORDS);
  const kind = KINDS.find((one) => one === word);
  if (kind && lead && CAN_BE_NAMELESS.test(kind) && (!tokens.hasMore || isFollower(tokens)))
    return { kind };
  if (kind) return parseNamed(tokens, kind);
  const { text: role = word, column = 0 } =
    word === 'role' ? tokens.reference('a role', false) : {};
  const mistake = mistakeInRole(role);
  if (mistake) throw new Mistake(column, mistake);
  const isNamed =
    word === 'role' ? tokens.accept(['named']) : lead !== 'the' && isAtRoleName(tokens);
  return { kind: 'role', role, ...(isNamed && { reference: tokens.reference('its name') }) };
}

function parsePart(tokens: Tokens, offered: string[], role?: 'place' | 'count'): Part {
  const article = tokens.accept(['the']);
  const index = parseIndex(tokens);
  const lead = role === 'count' ? role : (article ?? ('index' in index ? 'ordinal' : undefined));
  if (role === 'place' && tokens.accept(['frame']))
    return { ...parseNamed(tokens, 'selector'), ...index, isFrame: true };
  const part = Object.assign(parseKind(tokens, offered, lead), index);
  // A field holds nothing, and `fill field 'Name' with 'Ann'` is a slip that needs its own message.
  if (part.kind === 'field' || !tokens.acceptBeforeMore('with')) return part;
  // A value may be called `first` or `last`.
  return startsPart(tokens.peek()) && !ORDINAL.test(tokens.peek())
    ? { ...part, has: parseKind(tokens, COMMON, undefined) }
    : { ...part, text: tokens.reference('the text that it holds') };
}

/** Each `in …` that follows. */
export function parsePlaces(tokens: Tokens): Part[] {
  const places: Part[] = [];
  while (tokens.acceptBeforeMore('in'))
    places.push(parsePart(tokens, ['dialog', 'row', 'form', 'frame', 'selector'], 'place'));
  return places;
}

/** Places may also come after a command's values, where they read better. */
export function withPlaces(target: Target, tokens: Tokens): Target {
  const places = [...(target.places ?? []), ...parsePlaces(tokens)];
  return places.length > 0 ? { ...target, places } : target;
}

/** `offered` are the words that a mistake suggests. */
export const parseTarget = (tokens: Tokens, offered = COMMON): Target =>
  withPlaces(parsePart(tokens, offered), tokens);

/** What follows a count: CSS, or any element in the singular or the plural. */
export const parseCounted = (tokens: Tokens): Target =>
  withPlaces(
    !tokens.atFixture && singularOf(tokens.peek())
      ? parsePart(tokens, COMMON, 'count')
      : parseNamed(tokens, 'selector'),
    tokens,
  );
