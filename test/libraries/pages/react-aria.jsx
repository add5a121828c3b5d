import { parseDate, parseTime } from '@internationalized/date';
import * as A from 'react-aria-components';
import { FRUITS, ROOMS, labelsIn } from './shared/page';
import { render } from './shared/react';

const items = (labels) =>
  labels.map((label) => (
    <A.ListBoxItem key={label} id={label}>
      {label}
    </A.ListBoxItem>
  ));
const popover = (labels) => (
  <A.Popover style={{ background: 'white', overflow: 'auto' }}>
    <A.ListBox>{items(labels)}</A.ListBox>
  </A.Popover>
);
const segments = <A.DateInput>{(segment) => <A.DateSegment segment={segment} />}</A.DateInput>;

render({ fruit: 'Apple', basket: 'Apple' }, (state, set) => (
  <A.I18nProvider locale="en-US">
    <A.Select value={state.fruit} onChange={set('fruit')}>
      <A.Label>Fruit</A.Label>
      <A.Button>
        <A.SelectValue />
      </A.Button>
      {popover(FRUITS)}
    </A.Select>
    <A.ListBox
      aria-label="Basket"
      selectionMode="multiple"
      selectedKeys={labelsIn(state.basket)}
      onSelectionChange={(keys) => set('basket')([...keys].sort().join())}
    >
      {items(FRUITS)}
    </A.ListBox>
    <A.ComboBox value={state.room ?? null} onChange={set('room')}>
      <A.Label>Room</A.Label>
      <A.Input />
      <A.Button>▼</A.Button>
      {popover(ROOMS)}
    </A.ComboBox>
    <A.DateField
      value={state.born ? parseDate(state.born) : null}
      onChange={(date) => set('born')(date?.toString())}
    >
      <A.Label>Born</A.Label>
      {segments}
    </A.DateField>
    <A.TimeField
      value={state.starts ? parseTime(state.starts) : null}
      onChange={(time) => set('starts')(time?.toString())}
    >
      <A.Label>Starts</A.Label>
      {segments}
    </A.TimeField>
    <A.Slider value={state.volume ?? 20} onChange={set('volume')}>
      <A.Label>Volume</A.Label>
      <A.SliderTrack style={{ height: 20 }}>
        <A.SliderThumb style={{ width: 20, height: 20, top: 10, background: 'gray' }} />
      </A.SliderTrack>
    </A.Slider>
    <A.Switch isSelected={!!state.alerts} onChange={set('alerts')}>
      Alerts
    </A.Switch>
    <A.FileTrigger onSelect={([file]) => set('file')(file.name)}>
      <A.Button>Attach</A.Button>
    </A.FileTrigger>
  </A.I18nProvider>
));
