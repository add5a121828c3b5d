export const main = document.querySelector('main');
export const FRUITS = ['Apple', 'Grape', 'Grapefruit', 'Lime', 'Mango', 'Pear'];
export const ROOMS = Array.from({ length: 400 }, (_, index) => `Room ${index + 1}`);
export const toOptions = (labels) => labels.map((label, index) => ({ label, value: `id${index}` }));

/** Lets the tests read and set the library's own state, and tells them that the page is ready. */
export const report = (held, put) => void Object.assign(window, { held, put });

/** A choice of several is held as its labels, with commas. */
export const labelsIn = (text = '') => text.split(',').filter(Boolean);

const list = (id, label, options, attributes = '') =>
  `<p><label for=${id}>${label}</label><select id=${id} name=${id} ${attributes}>${options.map((text) => `<option ${text === 'Apple' ? 'selected' : ''}>${text}`).join('')}</select>`;

export const NATIVE_LISTS =
  list('fruit', 'Fruit', FRUITS) +
  list('basket', 'Basket', FRUITS, 'multiple') +
  list('room', 'Room', ROOMS);

export const nativeChoices = () =>
  Object.fromEntries(
    [...document.querySelectorAll('select[id]')].map(({ id, selectedOptions }) => [
      id,
      [...selectedOptions]
        .map(({ text }) => text)
        .sort()
        .join(),
    ]),
  );
