import Select from 'react-select';
import AsyncSelect from 'react-select/async';
import { FRUITS, ROOMS, labelsIn, toOptions } from './shared/page';
import { render } from './shared/react';

const fruits = toOptions(FRUITS);
const findRooms = (text) =>
  new Promise((resolve) =>
    setTimeout(
      resolve,
      400,
      toOptions(ROOMS).filter(({ label }) => label.includes(text)),
    ),
  );

render({ fruit: 'Apple', basket: 'Apple' }, (state, set) => {
  const field = (key) => ({
    inputId: key,
    name: key,
    value: toOptions(key === 'room' ? ROOMS : FRUITS).filter(({ label }) =>
      labelsIn(state[key]).includes(label),
    ),
    onChange: (chosen) =>
      set(key)(
        [chosen]
          .flat()
          .map(({ label }) => label)
          .sort()
          .join(),
      ),
  });
  return (
    <>
      <label htmlFor="fruit">Fruit</label>
      <Select {...field('fruit')} options={fruits} isSearchable={false} />
      <label htmlFor="basket">Basket</label>
      <Select {...field('basket')} options={fruits} isMulti />
      <label htmlFor="room">Room</label>
      <AsyncSelect {...field('room')} loadOptions={findRooms} />
    </>
  );
});
