import { isConnected } from '../dom/tree';
import { isEditor, isTextBox } from '../seeing/controls';

export const isMac = navigator.platform.startsWith('Mac');

/** Text that has a key for each character. */
export const isTypable = (text: string): boolean => /^[\p{L}\p{N}\p{P}\p{Sm}\p{Sc} ]*$/u.test(text);

export function selectContent(field: Element): void {
  if (isTextBox(field)) field.select();
  else if (isEditor(field)) getSelection()?.selectAllChildren(field);
}

/** Gives a function that puts the caret back where it is now, and says whether it could. */
export function keepCaret(field: Element): () => boolean {
  if (isTextBox(field)) {
    const { selectionStart, selectionEnd, value } = field;
    return () => {
      if (selectionStart === null || field.value !== value) return false;
      field.setSelectionRange(selectionStart, selectionEnd);
      return field.isConnected;
    };
  }
  const { anchorNode, anchorOffset = 0, focusNode, focusOffset = 0 } = getSelection() ?? {};
  return () => {
    if (!anchorNode?.isConnected || !focusNode?.isConnected) return false;
    getSelection()?.setBaseAndExtent(anchorNode, anchorOffset, focusNode, focusOffset);
    return true;
  };
}

/** Has the browser's editor make a change over the selection, unless the page takes it over. */
export function edit(
  field: Element,
  inputType: 'insertText' | 'insertParagraph',
  data?: string,
): void {
  const request = new InputEvent('beforeinput', {
    inputType,
    data,
    bubbles: true,
    cancelable: true,
    composed: true,
  });
  // The browser edits whatever has the focus, and a field that has gone has passed it on.
  if (!field.dispatchEvent(request) || !isConnected(field)) return;
  // WebKit would go on from its last edit, whose text an editor may have drawn anew.
  if (inputType === 'insertParagraph') keepCaret(field)();
  document.execCommand(inputType, false, data);
}

const KEYS = {
  SelectAll: { key: 'a', code: 'KeyA', keyCode: 65, [isMac ? 'metaKey' : 'ctrlKey']: true },
  ArrowRight: { key: 'ArrowRight', code: 'ArrowRight', keyCode: 39 },
};

/** A key for an editor's own script, where no real input can be sent. The browser does nothing for it. */
export function offerKey(field: Element, name: keyof typeof KEYS): void {
  const init = { ...KEYS[name], bubbles: true, cancelable: true, composed: true };
  for (const type of ['keydown', 'keyup']) field.dispatchEvent(new KeyboardEvent(type, init));
}

/** Leaves the real clipboard alone. Firefox makes its own `clipboardData`, and Chromium takes ours. */
const clipboardEvent = (type: 'paste' | 'copy'): ClipboardEvent =>
  new ClipboardEvent(type, {
    clipboardData: new DataTransfer(),
    bubbles: true,
    cancelable: true,
    composed: true,
  });

/** Offers text as a paste, and says whether the page took it. */
export function offerPaste(field: Element, text: string): boolean {
  const event = clipboardEvent('paste');
  event.clipboardData?.setData('text/plain', text);
  return !field.dispatchEvent(event);
}

/** What an editor would copy of its selection, which it knows even where it has not drawn it. */
export function askForCopy(field: Element): string | undefined {
  const event = clipboardEvent('copy');
  if (!field.dispatchEvent(event)) return event.clipboardData?.getData('text/plain');
  // Older editors put the text into their input, for the browser to copy.
  return isTextBox(field)
    ? field.value.slice(field.selectionStart ?? 0, field.selectionEnd ?? 0)
    : undefined;
}
