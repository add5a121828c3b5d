import { normalizeSpace } from '../../base/text/normalize-space';
import { withoutInvisibles } from '../../base/text/invisibles';
import type { Pattern } from '../../bridge/locator';
import { drawnChildrenOf, isElement } from '../dom/tree';
import { canSpell, requiredTextOf } from './required-text';
import { textReader } from './text';

export type TextTest = (text: string) => boolean;

/** Compares as given, which is right for values, attributes and addresses. */
export function exactTest(pattern: Pattern, partly = false): TextTest {
  if (typeof pattern === 'string') {
    return partly ? (text) => text.includes(pattern) : (text) => text === pattern;
  }
  // A global or sticky RegExp would remember where it stopped.
  const expression = new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ''));
  return (text) => expression.test(text);
}

/** Characters with no width stop no match. A RegExp or a value may still require them. */
const seeingPast =
  (test: TextTest): TextTest =>
  (text) => {
    if (test(text)) return true;
    const seen = withoutInvisibles(text);
    return seen !== text && test(seen);
  };

export const valueTest = (pattern: Pattern, partly: boolean): TextTest =>
  seeingPast(exactTest(pattern, partly));

/** Compares as a person reads: with white space normalised on both sides. */
export function readingTest(pattern: Pattern, partly = false): TextTest {
  // A text of nothing else is about those characters.
  const wanted =
    typeof pattern === 'string' ? normalizeSpace(withoutInvisibles(pattern) || pattern) : pattern;
  const test = exactTest(wanted, partly);
  // Normalising is the costly part, and most texts lack one of the words.
  const words = typeof wanted === 'string' ? wanted.split(' ') : [];
  return seeingPast(
    (text) => words.every((word) => text.includes(word)) && test(normalizeSpace(text)),
  );
}

/**
 * A cheap test of an element's raw text, which every element passes that could show `pattern`:
 * hiding and `text-transform` can only drop characters and change their case.
 */
export function couldShowTest(pattern: Pattern): TextTest {
  const text = typeof pattern === 'string' ? pattern : requiredTextOf(pattern.source);
  const needed = (text.match(/[!-~]/g) ?? [])
    .slice(0, 40)
    .map((character) => `\\x${character.charCodeAt(0).toString(16)}`);
  const inOrder = new RegExp(`^${needed.map((one) => `[^${one}]*${one}`).join('')}`, 'i');
  // These few turn into plain letters when their case changes.
  return (raw) => inOrder.test(raw) || /[ßıİſ\u212aﬀ-ﬆ]/.test(raw);
}

/** Whether an element shows the text. Blocks run together only for a match of the whole. */
export function showsText(element: Element, pattern: Pattern, partly: boolean): boolean {
  const reader = textReader();
  if (reader.spellingsOf(element).some(readingTest(pattern, partly))) return true;
  if (partly) return false;
  const whole =
    typeof pattern === 'string' ? pattern : { ...pattern, source: `^(?:${pattern.source})$` };
  return readingTest(whole)(reader.runTogether(element));
}

const plainPartOf = (text: string): string => text.toUpperCase().replace(/[^!-~]/g, '');

/** A closer test, still without styles: a whole text is made of whole text nodes that occur in it. */
export function couldBeWholeText(element: Element, wanted: string): boolean {
  const whole = plainPartOf(wanted);
  const fitting = (node: Node): string => {
    if (isElement(node)) return drawnChildrenOf(node).map(fitting).join('');
    const part = node instanceof Text ? plainPartOf(node.data) : '';
    return whole.includes(part) ? part : '';
  };
  return /[ıİ]/.test(wanted) || fitting(element).length >= whole.length;
}

/** The same for a RegExp, whose match may be any part of the text. */
export function couldMatch(source: string): (element: Element) => boolean {
  const plain = (text: string): string => plainPartOf(text.toLowerCase());
  const piecesOf = (node: Node): string[] => {
    if (isElement(node)) return drawnChildrenOf(node).flatMap(piecesOf);
    const piece = node instanceof Text ? plain(node.data) : '';
    return piece === '' ? [] : [piece];
  };
  const required = plain(requiredTextOf(source));
  return (element) => required === '' || canSpell(piecesOf(element), required);
}
