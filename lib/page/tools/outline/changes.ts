import { groupBy } from '../../../base/group-by';
import type { Finder } from '../../../bridge/locator';
import type { Chooser } from '../../selector-generator/choose-selector';
import { byRole, byRoleAndName, cssFinders, namedFinders } from '../../selector-generator/finders';
import { find } from '../../selector-generator/places';
import { ownTextOf, type Entries, type PageEntry } from './entries';
import { shortened, stateOf } from './state';
import type { ElementLine, Line } from './survey';

const MOST_GONE = 20;

/** A line as it was, without the cost of a selector. */
export interface Sighting {
  /** One from an earlier document has none. */
  line?: ElementLine;
  name: Finder;
  /** The same for two lines that look the same. */
  look: string;
}

function nameOf(line: ElementLine, text: string, { searchIndex }: Chooser): Finder {
  const { element } = line;
  const kind = (['button', 'link'] as const).find(
    (by) => line.text === undefined && searchIndex.isCandidate({ by, pattern: '' }, element),
  );
  if (text) return { by: kind ?? 'text', pattern: shortened(text) };
  const named = kind || line.isField ? namedFinders(element, searchIndex) : byRoleAndName(element);
  return named[0] ?? byRole(element)[0] ?? (cssFinders(element)[0] as Finder);
}

export const sightingsOf = (lines: Line[], chooser: Chooser): Required<Sighting>[] =>
  lines
    .filter((line) => 'element' in line)
    .map((line) => {
      const text = ownTextOf(line);
      const name = nameOf(line, text, chooser);
      const state = line.text === undefined && stateOf(line.element, !!line.isField);
      // What a notice says has a line of its own.
      const look = JSON.stringify([name, text, state && state.states, line.isField && state]);
      return { line, name, look };
    });

/** Pairs lines that have stayed: first those of the same element, and then those that a page has drawn anew. */
function pair(before: Sighting[], now: Sighting[]): Map<Sighting, Sighting> {
  const earlier = new Map<Sighting, Sighting>();
  const taken = new Set<Sighting>();
  for (const keyOf of [({ line }: Sighting) => line?.element, ({ look }: Sighting) => look]) {
    const untaken = before.filter((sighting) => !taken.has(sighting));
    const free = groupBy<Sighting, unknown>(untaken, keyOf);
    for (const one of now.filter((sighting) => !earlier.has(sighting))) {
      const twin = free.get(keyOf(one))?.find((old) => old.look === one.look && !taken.has(old));
      if (!twin) continue;
      earlier.set(one, twin);
      taken.add(twin);
    }
  }
  return earlier;
}

/** The lines that are new or different, up to `most`, and then those that have gone. */
export function changesBetween(
  before: Sighting[],
  now: Required<Sighting>[],
  entries: Entries,
  most: number,
): PageEntry[] {
  const earlier = pair(before, now);
  const kept = new Set(earlier.values());
  const added = now.filter((one) => !earlier.has(one));
  const names = new Map<unknown, string>(
    added.map(({ line, name }) => [line.element, JSON.stringify(name)]),
  );
  // A box that has been ticked is listed once, as it is now.
  const gone = before.filter(
    (one) => !kept.has(one) && names.get(one.line?.element) !== JSON.stringify(one.name),
  );
  const looks = (list: Sighting[]): string => list.map(({ look }) => look).join();
  const isReordered =
    looks(before.filter((one) => kept.has(one))) !== looks(now.filter((one) => earlier.has(one)));
  const frames = now.filter(({ line }) => line.element instanceof HTMLIFrameElement);
  const rest = (count: number, change: PageEntry['change']): PageEntry[] =>
    count > 0 ? [{ depth: 0, more: count, change }] : [];
  return [
    ...added
      .slice(0, most)
      .map(({ line }): PageEntry => ({ ...entries.of(line), depth: 0, change: 'added' })),
    ...rest(added.length - most, 'added'),
    ...gone
      .slice(0, MOST_GONE)
      .map(({ name }): PageEntry => ({ depth: 0, steps: [find(name)], change: 'gone' })),
    ...rest(gone.length - MOST_GONE, 'gone'),
    ...(isReordered ? [{ depth: 0, change: 'reordered' as const }] : []),
    ...frames
      .filter((one) => earlier.has(one))
      .map(({ line }) => ({ ...entries.of(line), depth: 0, isUnchanged: true })),
  ];
}
