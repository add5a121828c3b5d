import 'nouislider/dist/nouislider.css';
import { create } from 'nouislider';
import { main, report } from './shared/page';

const slider = create(main, {
  start: 20,
  step: 5,
  range: { min: 0, max: 100 },
  direction: 'rtl',
  handleAttributes: [{ 'aria-label': 'Volume' }],
});
report(
  () => ({ volume: Number(slider.get()) }),
  (_, volume) => slider.set(volume),
);
