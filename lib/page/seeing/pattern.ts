import { normalizeSpace } from '../../base/normalize-space';
import type { Pattern } from '../../bridge/locator';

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

/** Compares as a person reads: with white space normalised on both sides. */
export function readingTest(pattern: Pattern, partly = false): TextTest {
  const wanted = typeof pattern === 'string' ? normalizeSpace(pattern) : pattern;
  const test = exactTest(wanted, partly);
  // Normalising is the costly part, and most texts lack one of the words.
  const words = typeof wanted === 'string' ? wanted.split(' ') : [];
  return (text) => words.every((word) => text.includes(word)) && test(normalizeSpace(text));
}
