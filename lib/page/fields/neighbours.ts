import { quote } from '../../base/text/quote';
import { normalizeSpace } from '../../base/text/normalize-space';
import { selectDeep } from '../dom/deep-search';
import { drawnParentOf, encloses, isConnected, matches, textContentOf } from '../dom/tree';
import { isEditor, isReadOnly, isTextBox } from '../seeing/controls';
import { isVisible } from '../seeing/visible';
import { accessibleNameOf } from '../selectors/accessible-name';
import { findShowing } from '../selectors/text';
import { focusHolderOf } from './keyboard';
import { drawsOwnText } from './lines';
import { drawsOnlyPart } from './whole-text';

const contentOf = (block: Element): string =>
  normalizeSpace(isTextBox(block) ? block.value : textContentOf(block));

const squeezed = (text: string): string => text.replace(/[\s\u200b\u2060\ufeff]+/g, '');

/** One that keeps a selection of its own, which only its select-all key extends to all its text. */
export function isCodeEditor(field: Element): boolean {
  if (drawsOwnText(field) || drawsOnlyPart(field)) return true;
  const { fontFamily, whiteSpace } = getComputedStyle(field);
  return (
    /mono/i.test(fontFamily) && whiteSpace !== 'normal' && !!field.querySelector(':scope > div')
  );
}

function blocksBeside(field: Element): Element[] {
  return selectDeep(document, '[contenteditable]:not([contenteditable=false]), textarea').filter(
    (block) =>
      !encloses(block, field) &&
      !encloses(field, block) &&
      !isReadOnly(block) &&
      isVisible(block) &&
      !isCodeEditor(block),
  );
}

/** The text before and after a field that is only a part of its editor. */
function textAround(field: Element): string[] {
  const holder = focusHolderOf(field);
  if (holder === field || field.getRootNode() !== holder.getRootNode()) return [];
  const [before, after] = [document.createRange(), document.createRange()];
  for (const range of [before, after]) range.selectNodeContents(holder);
  before.setEndBefore(field);
  after.setStartAfter(field);
  return [before, after].map((range) => squeezed(range.toString()));
}

/** The other blocks of a document, as they were before one of its blocks was filled. */
export class Neighbours {
  private readonly blocks: Map<Element, string>;
  private readonly around: string[];
  private readonly holder: Element;
  /** Whether the field is one block of several. */
  readonly exist: boolean;

  constructor(private readonly field: Element) {
    const beside = isCodeEditor(field) ? [] : blocksBeside(field);
    this.blocks = new Map(beside.map((block) => [block, contentOf(block)]));
    this.holder = focusHolderOf(field);
    this.around = textAround(field);
    this.exist = this.holder !== field || beside.some(isEditor);
  }

  /** Whether the browser's selection reaches out of the field. */
  areSelected(field: Element): boolean {
    const selection = getSelection();
    if (!isEditor(field) || !selection?.rangeCount || selection.isCollapsed) return false;
    const range = selection.getRangeAt(0);
    if (field.contains(range.commonAncestorContainer) || !range.intersectsNode(field)) return false;
    return squeezed(range.toString()) !== squeezed(textContentOf(field));
  }

  /** Says how, if they have lost any text. */
  damage(): string | undefined {
    const [before = '', after = ''] = this.around;
    const whole = this.around.length > 0 ? squeezed(textContentOf(this.holder)) : '';
    if (!whole.startsWith(before) || !whole.slice(before.length).endsWith(after))
      return 'the page changed the text around it too';
    const changed = [...this.blocks].filter(
      ([block, text]) =>
        text !== '' && (!isConnected(block) || (contentOf(block) !== text && !this.follows(block))),
    );
    if (changed.length === 0) return undefined;
    // The page may have drawn them again, or made them plain text.
    const held = blocksBeside(this.field).map(contentOf);
    const isKept = (text: string): boolean =>
      held.includes(text) || findShowing(document, text).some(isVisible);
    const lost = changed.find(([block, text]) => isConnected(block) || !isKept(text));
    return lost && `the page changed another block too, which held ${quote(lost[1])}`;
  }

  /** A field of another kind or name, such as a translation or the source, may rightly follow this one. */
  private follows(block: Element): boolean {
    if (matches(block, 'textarea')) return true;
    const isSibling =
      !isConnected(this.field) || drawnParentOf(block) === drawnParentOf(this.field);
    const isKept = contentOf(block) !== '' || contentOf(this.field) === '';
    return !isSibling && isKept && accessibleNameOf(block) !== accessibleNameOf(this.field);
  }
}
