import type { Scope } from '../dom/tree';

/** A kind of element that people pick out by one of its names. */
export interface Kind {
  /** For messages: "no such button". */
  noun: string;
  candidates(scope: Scope): Element[];
  /** Made once for each search, so that it can prepare what all the candidates share. */
  namer(): (element: Element) => string[];
}
