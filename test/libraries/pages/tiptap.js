import { Editor } from '@tiptap/core';
import StarterKit from '@tiptap/starter-kit';
import { main, report } from './shared/page';

const editor = new Editor({
  element: main,
  extensions: [StarterKit],
  content: '<p>First</p><p>Second</p>',
  editorProps: { attributes: { 'aria-label': 'Text' } },
});
report(
  () => ({ text: editor.getText({ blockSeparator: '\n' }) }),
  (_, text) => editor.commands.setContent(text.replace(/.+/g, '<p>$&</p>')),
);
