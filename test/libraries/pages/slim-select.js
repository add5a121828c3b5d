import 'slim-select/styles';
import SlimSelect from 'slim-select';
import { NATIVE_LISTS, labelsIn, main, nativeChoices, report } from './shared/page';

main.innerHTML = NATIVE_LISTS;
for (const select of main.querySelectorAll('select')) new SlimSelect({ select });
report(nativeChoices, (key, value) =>
  document.getElementById(key).slim.setSelected(labelsIn(value)),
);
