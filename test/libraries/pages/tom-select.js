import 'tom-select/dist/css/tom-select.css';
import TomSelect from 'tom-select';
import { NATIVE_LISTS, labelsIn, main, nativeChoices, report } from './shared/page';

main.innerHTML = NATIVE_LISTS;
for (const list of main.querySelectorAll('select')) new TomSelect(list);
report(nativeChoices, (key, value) =>
  document.getElementById(key).tomselect.setValue(labelsIn(value)),
);
