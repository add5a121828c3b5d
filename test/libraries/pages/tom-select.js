import 'tom-select/dist/css/tom-select.css';
import TomSelect from 'tom-select';
import { NATIVE_LISTS, main, nativeChoices, report } from './shared/page';

main.innerHTML = NATIVE_LISTS;
for (const list of main.querySelectorAll('select')) new TomSelect(list);
report(nativeChoices);
