// On Linux the middle button pastes what was last selected, in any tab of the browser, and no command
// empties that. So it pastes only what has been selected in this document.
import { withoutSpace } from '../../base/text/normalize-space';
import { focusedElement } from '../dom/tree';
import { isTextBox } from '../seeing/controls';

const MIDDLE = 1;

let isMiddlePress = false;
let selected = '';

function selectedText(): string {
  const field = focusedElement();
  if (field && isTextBox(field))
    return field.value.slice(field.selectionStart ?? 0, field.selectionEnd ?? 0);
  const selection = getSelection();
  return selection && !selection.isCollapsed ? selection.toString() : '';
}

/** Whether the event is a paste of what some other page has selected. */
export function isStalePaste(event: Event): boolean {
  if (event instanceof ClipboardEvent)
    return (
      isMiddlePress &&
      withoutSpace(event.clipboardData?.getData('text/plain')) !== withoutSpace(selected)
    );
  if (/^(pointer|key)down$/.test(event.type))
    isMiddlePress = (event as MouseEvent).button === MIDDLE;
  if (/^(mouse|key)up$/.test(event.type) && !isMiddlePress) selected = selectedText() || selected;
  return false;
}
