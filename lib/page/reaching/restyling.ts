// Script animations, unlike CSS ones, show only as changes to inline styles.

export const MOVING_PROPERTY =
  /^(transform|translate|scale|rotate|top|right|bottom|left|inset|margin|padding|(min-?|max-?)?(width|height)|flex|grid|font-?size|offset.)/i;
const RECENTLY = 120;

let anyRestyledAt = -Infinity;
const movedAt = new WeakMap<Node, number>();

/** A custom property may stand for any other. */
const movingPartOf = (style: string | null): string =>
  (style ?? '')
    .split(/\s*;\s*/)
    .filter((declaration) => declaration.startsWith('--') || MOVING_PROPERTY.test(declaration))
    .join(';');

function note(records: MutationRecord[]): void {
  const now = (anyRestyledAt = performance.now());
  for (const { target, oldValue } of records) {
    if (movedAt.get(target) === now) continue;
    const style = Element.prototype.getAttribute.call(target, 'style');
    if (movingPartOf(style) !== movingPartOf(oldValue)) movedAt.set(target, now);
  }
}

export function watchRestyling(): void {
  new MutationObserver(note).observe(document, {
    subtree: true,
    attributeFilter: ['style'],
    attributeOldValue: true,
  });
}

const isRecent = (time = -Infinity): boolean => performance.now() - time < RECENTLY;

export const wasAnythingRestyled = (): boolean => isRecent(anyRestyledAt);

export const wasMovedByScript = (element: Element): boolean => isRecent(movedAt.get(element));
