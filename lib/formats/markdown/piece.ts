import type { GeneratedLine } from '../spec/code/lines';

/** A line of generated TypeScript. */
export interface Line extends GeneratedLine {
  /** Set where the code is the user's own, column for column. */
  isVerbatim?: boolean;
  /** Set where its type errors are the user's. */
  isTyped?: boolean;
}

/** What one block comes to. */
export interface Piece {
  lines: Line[];
  /** The variables that it declares for the blocks after it. */
  names: string[];
}
