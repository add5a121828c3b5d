import ace from 'ace-builds';
import 'ace-builds/src-noconflict/mode-javascript';
import { main, report } from './shared/page';

main.innerHTML = '<div style="height:200px"></div>';
const editor = ace.edit(main.firstChild, {
  value: 'First\nSecond',
  mode: 'ace/mode/javascript',
  useWorker: false,
});
editor.textInput.getElement().id = 'code';
main.insertAdjacentHTML('beforebegin', '<label for=code>Text</label>');
report(
  () => ({ text: editor.getValue() }),
  (_, text) => editor.setValue(text, 1),
);
