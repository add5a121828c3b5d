/** A string to match as a whole, or the parts of a RegExp. */
export type Pattern = string | { source: string; flags: string };

/** What narrows the elements of a role. */
export interface RoleStates {
  /** Of a heading, a list's or a tree's item, or a row. */
  level?: number;
  checked?: boolean | 'mixed';
  selected?: boolean;
  /** `false` takes only what says that it is collapsed. */
  expanded?: boolean;
  pressed?: boolean | 'mixed';
  disabled?: boolean;
}

export type Finder =
  | { by: 'css' | 'xpath'; expression: string }
  | { by: 'button' | 'link' | 'field' | 'option' | 'text' | 'testId'; pattern: Pattern }
  | { by: 'role'; role: string; pattern?: Pattern; states?: RoleStates };

export type LocatorStep =
  | { kind: 'find'; finder: Finder }
  | { kind: 'filter'; pattern: Pattern }
  | { kind: 'has'; steps: LocatorStep[]; negated: boolean }
  | { kind: 'visible'; negated: boolean }
  | { kind: 'closest'; finder: Finder }
  /** Adds what other steps find, which begin where the first of these did. */
  | { kind: 'or'; steps: LocatorStep[] }
  | { kind: 'nth'; index: number }
  | { kind: 'preferred' }
  | { kind: 'required'; description: string };

/** Describes elements. It is resolved afresh at each use, so nothing goes stale. */
export interface Locator {
  /** The way to each enclosing frame's element, outermost first. */
  frames: LocatorStep[][];
  steps: LocatorStep[];
}

export type Reading =
  | { of: 'text' | 'value' | 'checked' | 'visible' | 'enabled' | 'focused' }
  | { of: 'attribute' | 'style'; name: string };

export interface CountRange {
  least: number;
  most: number;
}

export type Expectation =
  | { of: 'present' | 'visible' | 'inViewport' | 'checked' | 'focused' }
  | { of: 'enabled' | 'disabled' | 'editable' }
  | { of: 'texts'; patterns: Pattern[]; partly: boolean }
  | { of: 'css'; name: string; pattern: Pattern; partly: boolean }
  | { of: 'text' | 'visibleText' | 'value' | 'url' | 'title'; pattern: Pattern; partly: boolean }
  | { of: 'attribute'; name: string; pattern?: Pattern; partly: boolean }
  | { of: 'class'; pattern: Pattern }
  | { of: 'count'; range: CountRange };

export interface Assertion {
  locator: Locator;
  expectation: Expectation;
  negated: boolean;
}
