import type { Expectation, LocatorStep } from '../../bridge/locator';
import { done, isNotYet, type Answer } from '../answer';
import { expect } from '../assertions/expect';
import { recentChanges } from './recent-changes';
import {
  attributeOf,
  isElement,
  lineageOf,
  matches,
  parentOf,
  rootOf,
  tagOf,
  textContentOf,
} from '../dom/tree';
import { lastPressed } from '../guard/listeners';
import type { Attempt } from '../reaching/target';
import { showsText } from '../seeing/pattern';
import { isVisible } from '../seeing/visible';
import { locate } from '../selectors/locate';

const SAYS_WAIT = /loading|please wait/i;
const IS_NAMED_FOR_WAITING = /loading|(?<!up|down)loader|spinner|skeleton/i;
const MOST_TRIED = 200;

const contains = (outer: Node, inner: Node): boolean => Node.prototype.contains.call(outer, inner);

/** Where no change can be seen, as in a page that has just come, only its looks can tell. */
function showsLoading(element: Element): boolean {
  const text = textContentOf(element).trim();
  const names = ['id', 'class', 'aria-label', 'data-testid'].map((name) =>
    attributeOf(element, name),
  );
  if (matches(element, 'html, body')) return false;
  return (
    matches(element, 'progress, [role=progressbar], [aria-busy=true]') ||
    (text.length < 60 &&
      (SAYS_WAIT.test(text) || IS_NAMED_FOR_WAITING.test([tagOf(element), ...names].join(' '))))
  );
}

/** What the last action changed. */
class ActionEffects {
  readonly areUnknown = !recentChanges();
  private readonly records = recentChanges() ?? [];
  private readonly added = new Set<Node>();
  private readonly removed: Node[] = [];

  constructor() {
    for (const { addedNodes, removedNodes } of this.records) {
      for (const node of Array.from(addedNodes)) this.added.add(node);
      // What came and went since then says nothing of what was there before.
      this.removed.push(...Array.from(removedNodes).filter((node) => !this.added.has(node)));
    }
  }

  /** False also for the likeness of an element that was there: a page may draw itself all anew. */
  isAdded(element: Element): boolean {
    if (!lineageOf(element).some((ancestor) => this.added.has(ancestor))) return false;
    const likenessOf = (one: Element): string =>
      `${attributeOf(one, 'class')} ${textContentOf(one)}`;
    const [tag, likeness] = [tagOf(element), likenessOf(element)];
    return !this.removed
      .filter(isElement)
      .flatMap((root) => [
        root,
        ...Array.from(Element.prototype.getElementsByTagName.call(root, tag)),
      ])
      .some((old) => tagOf(old) === tag && likenessOf(old) === likeness);
  }

  /** What an attribute was before, if that differs from what it is. */
  before(element: Element, name: string): string | null | undefined {
    const first = this.records.find(
      ({ target, attributeName }) => target === element && attributeName === name,
    );
    return first && first.oldValue !== attributeOf(element, name) ? first.oldValue : undefined;
  }

  hasChanged(element: Element, ...names: string[]): boolean {
    return names.some((name) => this.before(element, name) !== undefined);
  }

  isRevealed(element: Element): boolean {
    const wasHidden = (one: Element): boolean =>
      this.hasChanged(one, 'hidden', 'open') ||
      /display:\s*none|visibility:\s*hidden/.test(this.before(one, 'style') ?? '');
    // What was pressed was visible before, whatever has become of its looks.
    const wasPressed = !!lastPressed() && contains(element, lastPressed() as Node);
    return (
      !wasPressed &&
      (this.hasChanged(element, 'class', 'style') || lineageOf(element).some(wasHidden))
    );
  }

  /** The elements in or at `element` whose own text is new, or that have come into sight. */
  rewrittenIn(element: Element): Element[] {
    const oldTexts = new Set(this.removed.map((node) => textContentOf(node)));
    const nodes = [
      ...[...this.added].filter((node) => !oldTexts.has(textContentOf(node))),
      ...this.records.flatMap(({ type, target }) => (type === 'characterData' ? [target] : [])),
    ].map((node) => (isElement(node) ? node : parentOf(node)));
    const revealed = this.records.flatMap(({ type, target }) =>
      type === 'attributes' && target !== element ? [target] : [],
    );
    const inside = (list: (Node | null)[]): Element[] =>
      [...new Set(list)]
        .filter((node): node is Element => !!node && isElement(node) && contains(element, node))
        .slice(0, MOST_TRIED);
    return [...inside(nodes), ...inside(revealed).filter((one) => this.isRevealed(one))];
  }

  hasLost(text: string): boolean {
    return this.removed.some((node) => textContentOf(node).includes(text));
  }
}

function isBroughtAbout(
  element: Element,
  expectation: Expectation,
  changes: ActionEffects,
): boolean {
  // A class far above may be what shows it, and what changes in a shadow root is not reported.
  const mayBeUnseen = (): boolean =>
    changes.areUnknown ||
    rootOf(element) !== document ||
    lineageOf(element).some((one) => changes.hasChanged(one, 'class', 'aria-busy', 'data-state'));
  const isNew = (): boolean => changes.isAdded(element) || (showsLoading(element) && mayBeUnseen());
  switch (expectation.of) {
    case 'text':
    case 'visibleText': {
      const { pattern, partly } = expectation;
      const words = typeof pattern === 'string' ? pattern : pattern.source;
      if (SAYS_WAIT.test(words) && mayBeUnseen()) return true;
      if (partly && changes.hasLost(words)) return false;
      const rewritten = changes.rewrittenIn(element);
      if (partly) return isNew() || rewritten.some((one) => showsText(one, pattern, true));
      return isNew() || rewritten.length > 0 || changes.isRevealed(element);
    }
    case 'attribute':
      return isNew() || changes.hasChanged(element, expectation.name);
    case 'class':
      return isNew() || changes.hasChanged(element, 'class');
    case 'enabled':
    case 'disabled':
    case 'editable':
      return (
        changes.isAdded(element) ||
        lineageOf(element).some((one) =>
          changes.hasChanged(one, 'disabled', 'aria-disabled', 'readonly'),
        )
      );
    case 'visible':
    case 'inViewport':
      return isVisible(element) && (isNew() || changes.isRevealed(element));
    case 'present':
    case 'count':
      return isNew();
    default:
      // A value, a check mark and the focus are the action itself, and no answer to it.
      return false;
  }
}

/** Whether an assertion holds now, and would not have before the last action. In doubt, it is not. */
export async function isCausedByAction(
  args: { steps: LocatorStep[]; expectation: Expectation; negated: boolean },
  attempt: Attempt,
): Promise<Answer<boolean>> {
  const { steps, expectation } = args;
  const found = steps.length > 0 && 'done' in (await expect(args, attempt)) && locate(steps);
  if (!found || isNotYet(found)) return done(false);
  const changes = new ActionEffects();
  // `.busy` or `[aria-busy]` matches by a change of the very element that was there before.
  const last = steps.findLast((step) => step.kind === 'find');
  const css = last?.finder.by === 'css' ? last.finder.expression : '';
  const hasComeToMatch = (element: Element): boolean => {
    const old = changes.before(element, 'class');
    const gained = (attributeOf(element, 'class') ?? '').split(/\s+/).filter(Boolean);
    return (
      (old !== undefined &&
        gained.some((name) => !old?.split(/\s+/).includes(name) && css.includes(`.${name}`))) ||
      Array.from(css.matchAll(/[[:]([\w-]+)/g)).some(([, name = '']) =>
        changes.hasChanged(element, name),
      )
    );
  };
  return done(
    found
      .slice(0, MOST_TRIED)
      .some((element) => hasComeToMatch(element) || isBroughtAbout(element, expectation, changes)),
  );
}
