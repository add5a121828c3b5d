import * as A from 'react-aria-components';
import { FRUITS, ROOMS } from './shared/page';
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

render({ fruit: 'Apple', basket: 'Apple' }, (_, set) => (
  <A.I18nProvider locale="en-US">
    <A.Select defaultValue="Apple" onChange={set('fruit')}>
      <A.Label>Fruit</A.Label>
      <A.Button>
        <A.SelectValue />
      </A.Button>
      {popover(FRUITS)}
    </A.Select>
    <A.ListBox
      aria-label="Basket"
      selectionMode="multiple"
      defaultSelectedKeys={['Apple']}
      onSelectionChange={(keys) => set('basket')([...keys].sort().join())}
    >
      {items(FRUITS)}
    </A.ListBox>
    <A.ComboBox onChange={set('room')}>
      <A.Label>Room</A.Label>
      <A.Input />
      <A.Button>▼</A.Button>
      {popover(ROOMS)}
    </A.ComboBox>
    <A.DateField onChange={(date) => set('born')(String(date))}>
      <A.Label>Born</A.Label>
      {segments}
    </A.DateField>
    <A.TimeField onChange={(time) => set('starts')(String(time))}>
      <A.Label>Starts</A.Label>
      {segments}
    </A.TimeField>
    <A.Slider defaultValue={20} onChange={set('volume')}>
      <A.Label>Volume</A.Label>
      <A.SliderTrack style={{ height: 20 }}>
        <A.SliderThumb style={{ width: 20, height: 20, top: 10, background: 'gray' }} />
      </A.SliderTrack>
    </A.Slider>
    <A.Switch onChange={set('alerts')}>Alerts</A.Switch>
    <A.FileTrigger onSelect={([file]) => set('file')(file.name)}>
      <A.Button>Attach</A.Button>
    </A.FileTrigger>
  </A.I18nProvider>
));
