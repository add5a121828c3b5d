// The tests of todo.ts and mui.ts as steps, so that their floor can be measured.
const ITEMS = '#todo-list li:not(.hidden)';

const times = (count, steps) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`job ${index + 1}`, steps]));

export const todoJobs = (app, count) =>
  times(count, [
    ['visit', `/${app}/`],
    ...[1, 2, 3, 4, 5].flatMap((item) => [
      ['fill', '#new-todo', `Item ${item}`],
      ['press', '#new-todo', 'Enter'],
      ['count', ITEMS, item],
    ]),
    ['click', '#todo-list li:nth-of-type(1) .toggle'],
    ['see', '#todo-count', '4'],
    ['click', '#todo-list li:nth-of-type(3) .toggle'],
    ['see', '#todo-count', '3'],
    ...Object.entries({ Active: 3, Completed: 2, All: 5 }).flatMap(([link, shown]) => [
      ['click', { link }],
      ['count', ITEMS, shown],
    ]),
    ['click', '#clear-completed'],
    ['count', ITEMS, 3],
  ]);

export const muiJobs = (count) =>
  times(count, [
    ['visit', '/orders'],
    ['click', { button: 'Add' }],
    ['fill', { field: 'Customer' }, 'Acme'],
    ['fill', { field: 'Note' }, 'Leave it at the door'],
    ['click', '[role=combobox]'],
    ['click', { role: 'option', name: 'Large' }],
    ['click', { field: 'Urgent' }],
    ['click', { button: 'Save' }],
    ['count', 'tbody tr', 6],
    ['click', { role: 'tab', name: 'Pressing' }],
    ['count', 'tbody tr', 1],
    ['click', { button: 'Remove' }],
    ['count', 'tbody tr', 0],
  ]);
