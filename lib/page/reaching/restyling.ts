// Script animations, unlike CSS ones, show only as changes to inline styles.
import { attributeOf } from '../dom/tree';

const RECENTLY = 120;

/** The latest change of each element, the oldest first. */
const changes = new Map<Element, { at: number; before: string; after: string }>();

const isRecent = ({ at }: { at: number }): boolean => performance.now() - at < RECENTLY;

function note(records: MutationRecord[]): void {
  const at = performance.now();
  for (const [element, change] of changes) {
    if (isRecent(change)) break;
    changes.delete(element);
  }
  for (const record of records) {
    const element = record.target as Element;
    const after = attributeOf(element, 'style') ?? '';
    const earlier = changes.get(element);
    // One step of an animation may set several properties, and the next may change nothing.
    if (earlier?.at === at || after === record.oldValue) continue;
    changes.delete(element);
    changes.set(element, { at, before: record.oldValue ?? '', after });
  }
}

export function watchRestyling(): void {
  new MutationObserver(note).observe(document, {
    subtree: true,
    attributeFilter: ['style'],
    attributeOldValue: true,
  });
}

function changedProperties(before: string, after: string): string[] {
  const [old = [], now = []] = [before, after].map((style) => style.replace(/\s/g, '').split(';'));
  return [
    ...old.filter((one) => !now.includes(one)),
    ...now.filter((one) => !old.includes(one)),
  ].map((declaration) => declaration.replace(/:.*/, ''));
}

/** What scripts have just restyled, and in which properties. */
export const recentRestyles = (): { target: Element; properties: string[] }[] =>
  [...changes]
    .filter(([, change]) => isRecent(change))
    .map(([target, { before, after }]) => ({
      target,
      properties: changedProperties(before, after),
    }));
