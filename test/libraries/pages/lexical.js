import { registerRichText } from '@lexical/rich-text';
import { $createParagraphNode, $createTextNode, $getRoot, createEditor } from 'lexical';
import { main, report } from './shared/page';

main.innerHTML = '<div contenteditable role=textbox aria-label=Text></div>';
const editor = createEditor();
editor.setRootElement(main.firstChild);
registerRichText(editor);
const put = (_, text) =>
  editor.update(() => {
    $getRoot().clear();
    for (const line of text.split('\n'))
      $getRoot().append($createParagraphNode().append($createTextNode(line)));
  });
put('text', 'First\nSecond');
const lines = () =>
  $getRoot()
    .getChildren()
    .map((paragraph) => paragraph.getTextContent());
report(() => ({ text: editor.read(lines).join('\n') }), put);
