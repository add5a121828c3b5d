// Each action on each page, with the state that it leads to and a state that is slightly off.
// `pick` chooses among values, by the seed.
const field = (name) => ($) => $({ field: name });

const select = (name, key, option, other, neighbour) => ({
  verb: 'select',
  key,
  wanted: [option].flat().join(),
  other,
  neighbour,
  act: ($) => field(name)($).select(option),
});

const enter = (verb) => (name, key, text, wanted, other, neighbour) => ({
  verb,
  key,
  wanted,
  other,
  neighbour,
  act: ($) => field(name)($)[verb](text),
});
const [fill, type, clear] = ['fill', 'type', 'clear'].map(enter);

const check = (name, key, wanted, other) => enter('check')(name, key, undefined, wanted, other);

const upload = (button) => ({
  verb: 'upload',
  key: 'file',
  wanted: 'actions.js',
  other: 'action.js',
  act: ($) => $({ button }).upload(__filename),
});

module.exports = (pick) => {
  const fruit = (neighbour) =>
    select(
      'Fruit',
      'fruit',
      ...pick([
        ['Grape', 'Grapefruit'],
        ['Grapefruit', 'Grape'],
        ['Mango', 'Pear'],
      ]),
      neighbour,
    );
  const dropDowns = () => [
    fruit('basket'),
    select('Basket', 'basket', ['Lime', 'Pear'], pick(['Lime', 'Pear', 'Lime,Mango'])),
    select('Room', 'room', 'Room 333', pick(['Room 33', 'Room 334'])),
  ];
  const volume = (toHeld = Number) => {
    const level = pick([35, 60, 85]);
    return fill('Volume', 'volume', `${level}`, toHeld(level), toHeld(level + pick([-5, 5])));
  };
  const editor = () => [
    fill(
      'Text',
      'text',
      'Pay 1.5 in C++',
      'Pay 1.5 in C++',
      pick(['Pay 15 in C++', 'Pay 1.5 in C']),
    ),
    clear('Text', 'text', undefined, '', 'F'),
    type('Text', 'text', ' half', 'First\nSecond half', 'First\nSecond hal'),
  ];
  return {
    'tom-select': dropDowns(),
    'slim-select': dropDowns(),
    'react-select': dropDowns(),
    mantine: [
      ...dropDowns(),
      fill('Price', 'price', '1234.5', 1234.5, pick([12345, 123.45, -1234.5])),
      fill('Code', 'code', '4711', '4711', pick(['471', '4712'])),
      volume(),
      check('Alerts', 'alerts', true, false),
      upload('Attach'),
    ],
    'react-aria': [
      ...dropDowns(),
      fill('Born', 'born', '1999-01-12', '1999-01-12', pick(['1999-12-01', '1999-01-13'])),
      fill('Starts', 'starts', '21:05', '21:05:00', pick(['09:05:00', '21:50:00'])),
      volume(),
      check('Alerts', 'alerts', true, false),
      upload('Attach'),
    ],
    'element-plus': [
      ...dropDowns(),
      fill('Price', 'price', '12', 12, pick([1.2, 120, -12]), 'volume'),
      volume(),
      check('Alerts', 'alerts', true, false),
    ],
    'material-web': [
      fruit(),
      fill('City', 'city', 'La Paz', 'La Paz', pick(['LaPaz', 'La Pa'])),
      clear('City', 'city', undefined, '', 'O'),
      volume(String),
      check('Alerts', 'alerts', 'on', ''),
      check('Large', 'size', 'large', 'small'),
    ],
    imask: [
      fill('Phone', 'Phone', '2025550123', '12025550123', pick(['1202555012', '12025550124'])),
      fill('Price', 'Price', '123.5', '123.5', pick(['1235', '12.35']), 'Phone'),
      fill('Day', 'Day', '24.12.2001', '24.12.2001', '24.11.2001'),
      fill('Plate', 'Plate', 'ab123', 'AB123', pick(['AB12', 'AC123'])),
      type('Plate', 'Plate', 'ab123', 'AB123', 'AB12'),
    ],
    nouislider: [volume()],
    tiptap: editor(),
    lexical: editor(),
    ace: editor(),
    'react-dropzone': [upload('Attach'), upload('Browse')],
    'pangea-dnd': [
      {
        verb: 'dragTo',
        key: 'todo',
        wanted: ['Cook', 'Shop', 'Wash'],
        other: ['Cook', 'Wash', 'Shop'],
        act: ($) => $({ text: 'Wash' }).dragTo($({ text: 'Shop' })),
      },
    ],
  };
};
