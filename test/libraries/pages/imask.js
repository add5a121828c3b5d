import IMask from 'imask';
import { main, report } from './shared/page';

const MASKS = {
  Phone: { mask: '+{1} (000) 000-0000', lazy: false },
  Price: { mask: Number, scale: 2, thousandsSeparator: ',', radix: '.', max: 5000 },
  Day: { mask: Date, lazy: false },
  Plate: { mask: 'aa-000', prepareChar: (character) => character.toUpperCase() },
};
const masks = Object.entries(MASKS).map(([name, options]) => {
  main.insertAdjacentHTML('beforeend', `<p><label>${name} <input></label>`);
  return [name, IMask(main.lastChild.querySelector('input'), options)];
});
report(
  () => Object.fromEntries(masks.map(([name, mask]) => [name, mask.unmaskedValue])),
  (key, value) => (new Map(masks).get(key).unmaskedValue = value),
);
