import { registerRichText } from '@lexical/rich-text';
import { $createParagraphNode, $createTextNode, $getRoot, createEditor } from 'lexical';
import { main, report } from './shared/page';

main.innerHTML = '<div contenteditable role=textbox aria-label=Text></div>';
const editor = createEditor();
editor.setRootElement(main.firstChild);
registerRichText(editor);
editor.update(() => {
  for (const line of ['First', 'Second'])
    $getRoot().append($createParagraphNode().append($createTextNode(line)));
});
const lines = () =>
  $getRoot()
    .getChildren()
    .map((paragraph) => paragraph.getTextContent());
report(() => ({ text: editor.read(lines).join('\n') }));
