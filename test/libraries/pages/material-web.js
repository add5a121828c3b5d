import '@material/web/all.js';
import { FRUITS, main, report } from './shared/page';

const options = FRUITS.map(
  (fruit) =>
    `<md-select-option value=${fruit} ${fruit === 'Apple' ? 'selected' : ''}><span slot=headline>${fruit}</span></md-select-option>`,
);
main.innerHTML = `<form>
  <p><md-outlined-select label=Fruit name=fruit>${options.join('')}</md-outlined-select>
  <p><label for=city>City</label><md-outlined-text-field id=city name=city value=Oslo></md-outlined-text-field>
  <p><label>Alerts <md-switch name=alerts></md-switch></label>
  <p><md-radio id=s name=size value=small checked></md-radio><label for=s>Small</label>
     <md-radio id=l name=size value=large></md-radio><label for=l>Large</label>
  <p><label>Volume <md-slider name=volume value=20></md-slider></label>
</form>`;
function put(key, value) {
  for (const field of main.querySelectorAll(`[name=${key}]`)) {
    if (key === 'size') field.checked = field.value === value;
    // Once it has been clicked, the library no longer keeps its own input in step.
    else if (key === 'alerts')
      field.selected = field.shadowRoot.querySelector('input').checked = !!value;
    else field.value = key === 'volume' ? Number(value) : value;
  }
}
report(() => Object.fromEntries(new FormData(main.firstChild)), put);
