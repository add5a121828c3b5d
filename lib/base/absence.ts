interface Claim {
  expectation: { of: string; patterns?: unknown[]; range?: { least: number; most: number } };
  negated: boolean;
}

/** Whether an assertion would also hold of a page that has simply not got there yet. */
export function holdsByAbsence({ expectation: { range, patterns }, negated }: Claim): boolean {
  if (patterns?.length === 0) return !negated;
  if (!range) return negated;
  if (negated) return range.least > 0;
  return range.most < Number.MAX_SAFE_INTEGER && (range.least === 0 || range.least < range.most);
}

interface LocatorStep {
  kind: string;
  negated?: boolean;
  steps?: LocatorStep[];
  finder?: { by: string; states?: object };
}

/** The same for a step of a query, such as `filter({ hasNot })` or `{ role, checked: false }`. */
const selectsByAbsence = ({ negated, steps = [], finder }: LocatorStep): boolean =>
  !!negated || Object.values(finder?.states ?? {}).includes(false) || steps.some(selectsByAbsence);

/** Whether an assertion, or the query that it is about, can be satisfied by something not being there. */
export const dependsOnAbsence = (
  assertion: Claim & { locator: { steps: LocatorStep[] } },
): boolean => holdsByAbsence(assertion) || assertion.locator.steps.some(selectsByAbsence);
