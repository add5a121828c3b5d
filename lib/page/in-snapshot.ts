// What the report needs to try a selector on a snapshot.
import type { LocatorStep } from '../bridge/locator';
import { isNotYet } from './answer';
import { describeElement } from './describing/describe-element';
import { nearMisses } from './describing/near-misses';
import { isShown } from './seeing/usable';
import { locate } from './selectors/locate';

/** The matches, with a line for each of them or, if there are none, for the near misses. */
export function search(steps: LocatorStep[]): { matches: Element[]; lines: string[] } {
  const found = locate(steps);
  const matches = isNotYet(found) ? [] : found;
  const describe = (match: Element): string =>
    describeElement(match) + (isShown(match) ? '' : '   (hidden)');
  return {
    matches,
    lines: matches.length > 0 ? matches.slice(0, 5).map(describe) : nearMisses(steps).lines,
  };
}
