import { isEditor, isTextBox } from '../seeing/controls';

/** Text that has a key for each character. */
export const isTypable = (text: string): boolean => /^[\p{L}\p{N}\p{P}\p{Sm}\p{Sc} ]*$/u.test(text);

export function selectContent(field: Element): void {
  if (isTextBox(field)) field.select();
  else if (isEditor(field)) getSelection()?.selectAllChildren(field);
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
  if (field.dispatchEvent(request)) document.execCommand(inputType, false, data);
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
