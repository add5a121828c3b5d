import type { Scope } from '../dom/tree';
import type { TextTest } from '../seeing/pattern';

/** A kind of element that people pick out by one of its names. */
export interface Kind {
  /** For messages: "no such button". */
  noun: string;
  candidates(scope: Scope): Element[];
  /** Whether a match is left out for the sake of another. */
  givesWay?(match: Element, others: Element[]): boolean;
  /**
   * Made once for each search, so that it can prepare what all the candidates share.
   * It may leave out a name whose raw text fails `couldPass`.
   */
  namer(couldPass: TextTest): (element: Element) => string[];
  /** Names that a person would go by too. They count only while `namer` finds nothing that can be used. */
  fallbackNamer?: Kind['namer'];
}
