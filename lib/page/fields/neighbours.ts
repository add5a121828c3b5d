import { quote } from '../../base/text/quote';
import { normalizeSpace, withoutSpace } from '../../base/text/normalize-space';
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
  return [before, after].map((range) => withoutSpace(range.toString()));
}

/** The other blocks of a document, as they were before one of its blocks was filled. */
export class Neighbours {
  private readonly blocks: Map<Element, string>;
  private readonly around: string[];
  private readonly holder: Element;
  private readonly ownText: string;
  /** Whether the field is one block of several. */
  readonly exist: boolean;

  constructor(private readonly field: Element) {
    const beside = isCodeEditor(field) ? [] : blocksBeside(field);
    this.blocks = new Map(beside.map((block) => [block, contentOf(block)]));
    this.holder = focusHolderOf(field);
    this.ownText = contentOf(field);
    this.around = textAround(field);
    this.exist = this.holder !== field || beside.some(isEditor);
  }

  /** Whether an element that has taken the field's place is one of them, drawn again. */
  include(element: Element, wanted: string): boolean {
    const text = contentOf(element);
    if (['', this.ownText, normalizeSpace(wanted)].includes(text)) return false;
    const [before = '', after = ''] = this.around;
    const isNext = after.startsWith(withoutSpace(text)) || before.endsWith(withoutSpace(text));
    return isNext || [...this.blocks.values()].includes(text);
  }

  /** Whether the browser's selection reaches out of the field. */
  areSelected(field: Element): boolean {
    const selection = getSelection();
    if (!isEditor(field) || !selection?.rangeCount || selection.isCollapsed) return false;
    const range = selection.getRangeAt(0);
    if (field.contains(range.commonAncestorContainer) || !range.intersectsNode(field)) return false;
    return withoutSpace(range.toString()) !== withoutSpace(textContentOf(field));
  }

  /** Says how, if they have lost any text. */
  damage(): string | undefined {
    const [before = '', after = ''] = this.around;
    const whole = this.around.length > 0 ? withoutSpace(textContentOf(this.holder)) : '';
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
