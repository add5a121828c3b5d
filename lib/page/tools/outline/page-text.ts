import { normalizeSpace } from '../../../base/text/normalize-space';
import { drawnChildrenOf, drawnParentOf, isElement, matches } from '../../dom/tree';
import { remembering } from '../../dom/unchanging';
import type { Chooser } from '../../selector-generator/choose-selector';
import { CONTROLS } from '../../selector-generator/clickable';
import { LONGEST_NAME } from '../../selector-generator/finders';
import { FIELDS } from '../../seeing/controls';
import { behindModalTest } from '../../seeing/modal';
import { hasWords, textOf } from '../../seeing/text';
import { isSpeck, isVisible } from '../../seeing/visible';

export interface TextLine {
  text: string;
  /** It is only some of its element's text, and so can be observed, but not clicked. */
  isPiece?: boolean;
}

/** Their text is a fallback, or is not drawn. */
const NO_TEXT = 'canvas, video, audio, progress, meter, object, title, desc, details:not([open])';

const isText = (node: Node): node is Text => node instanceof Text;
const isFilled = (node: Node): boolean => !!node.textContent?.trim();

/** Whether all that is in it flows as one paragraph, with no field, whose value is no part of the text. */
const isOneParagraph = remembering((element: Element): boolean =>
  drawnChildrenOf(element)
    .filter(isElement)
    .every((child) => {
      const { display } = getComputedStyle(child);
      if (display === 'none') return true;
      return (
        /^(inline|contents|ruby)/.test(display) &&
        !matches(child, `${FIELDS}, iframe`) &&
        (matches(child, 'svg') || isOneParagraph(child))
      );
    }),
);

const holdsControl = remembering(
  (element: Element): boolean =>
    matches(element, CONTROLS) || drawnChildrenOf(element).filter(isElement).some(holdsControl),
);

/** Divides the text that a page shows into lines, each of which a `text` observation would find. */
export class PageText {
  private isBehindModal: ((element: Element) => boolean) | undefined;

  constructor(private readonly chooser: Chooser) {}

  /** An element's text as one line or, if blocks part it, in pieces, each by the child that follows it. */
  of(
    element: Element,
  ): { whole?: TextLine; pieces?: Map<Element | undefined, TextLine> } | undefined {
    const children = drawnChildrenOf(element);
    const hasOwnWords = children.some((child) => isText(child) && hasWords(child.data));
    const filled = children.filter(
      (child) => (isText(child) || isElement(child)) && isFilled(child),
    );
    // A lone child has the same text, and is what a selector would find.
    if (!filled.some(isText) && filled.length < 2) return undefined;
    if (matches(element, NO_TEXT)) return undefined;
    if (isOneParagraph(element) && (hasOwnWords || !holdsControl(element))) {
      const text = this.isReadable(element) ? textOf(element) : '';
      return text && !this.namesField(element, text) ? { whole: { text } } : undefined;
    }
    if (!hasOwnWords || !this.isReadable(element) || this.namesField(element, '')) return undefined;
    const pieces = new Map<Element | undefined, TextLine>();
    let run = '';
    for (const child of [...children, undefined]) {
      if (child && !isElement(child)) run += isText(child) ? child.data : '';
      else {
        if (hasWords(run)) pieces.set(child, { text: normalizeSpace(run), isPiece: true });
        run = '';
      }
    }
    return { pieces };
  }

  /** The field's own line has that text. */
  private namesField(element: Element, text: string): boolean {
    const control = element instanceof HTMLLabelElement && element.control;
    return !!control && text.length <= LONGEST_NAME && this.chooser.isUsable(control);
  }

  private isReadable(element: Element): boolean {
    if (getComputedStyle(element).display === 'contents') {
      const parent = drawnParentOf(element);
      return !!parent && this.isReadable(parent);
    }
    if (this.chooser.isUsable(element)) return true;
    // A price is often drawn for the eye, beside an unseen twin for screen readers.
    const isForTheEye =
      matches(element, '[aria-hidden=true]') && isVisible(element) && !isSpeck(element);
    return isForTheEye && !(this.isBehindModal ??= behindModalTest())(element);
  }
}
