import '@mantine/core/styles.css';
import * as M from '@mantine/core';
import { FRUITS, ROOMS, labelsIn } from './shared/page';
import { render } from './shared/react';

render({ fruit: 'Apple', basket: 'Apple', volume: 20, codes: [] }, (state, set) => (
  <M.MantineProvider>
    <M.Select label="Fruit" data={FRUITS} value={state.fruit} onChange={set('fruit')} />
    <M.MultiSelect
      label="Basket"
      data={FRUITS}
      value={labelsIn(state.basket)}
      onChange={(all) => set('basket')(all.toSorted().join())}
    />
    <M.Select
      label="Room"
      data={ROOMS}
      limit={8}
      searchable
      value={state.room ?? null}
      onChange={set('room')}
    />
    <M.NumberInput
      label="Price"
      prefix="$"
      thousandSeparator=","
      value={state.price ?? 5}
      onChange={set('price')}
    />
    <M.Slider thumbLabel="Volume" step={5} value={state.volume} onChange={set('volume')} />
    <M.Switch
      label="Alerts"
      checked={!!state.alerts}
      onChange={({ target }) => set('alerts')(target.checked)}
    />
    <M.PinInput
      aria-label="Code"
      value={state.code ?? ''}
      onChange={set('code')}
      onComplete={(code) => set('codes')([...state.codes, code])}
    />
    <M.FileButton onChange={(file) => set('file')(file.name)}>
      {(props) => <M.Button {...props}>Attach</M.Button>}
    </M.FileButton>
    <M.CopyButton value="KEY-7">
      {({ copy }) => <M.Button onClick={copy}>Copy</M.Button>}
    </M.CopyButton>
    <M.Button onClick={() => set('isAsking')(true)}>Remove</M.Button>
    <M.Modal opened={!!state.isAsking} onClose={() => set('isAsking')(false)} title="Sure?">
      <M.Select label="Fruit" data={FRUITS} onChange={set('reason')} />
      <M.Button onClick={() => set('removed')(true)}>Remove</M.Button>
    </M.Modal>
  </M.MantineProvider>
));
