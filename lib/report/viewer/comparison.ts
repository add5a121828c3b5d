import type { Comparison } from '../../bridge/records';
import { element } from './element';
import { picture } from './picture';

/** The two pictures on top of each other, with a slider that uncovers one or the other. */
function sliderView(expected: string, actual: string): HTMLElement {
  const pair = element(
    'div',
    { class: 'pair' },
    element('img', { src: actual, alt: '' }),
    element('div', {}, element('img', { src: expected, alt: '' })),
  );
  const slider = element('input', {
    type: 'range',
    value: '50',
    'aria-label': 'How much of the expected picture to show',
  });
  const update = (): void => pair.style.setProperty('--share', `${slider.value}%`);
  slider.oninput = update;
  update();
  const [back, front] = Array.from(pair.querySelectorAll('img')) as [
    HTMLImageElement,
    HTMLImageElement,
  ];
  // Pictures of two sizes are drawn to one scale.
  back.onload = front.onload = () => {
    const widest = Math.max(back.naturalWidth, front.naturalWidth);
    view.style.maxWidth = `${Math.max(widest, 200)}px`;
    for (const image of [back, front])
      image.style.width = `${(100 * image.naturalWidth) / widest}%`;
  };
  const caption = element(
    'figcaption',
    { class: 'soft' },
    element('span', {}, '← Expected'),
    element('span', {}, 'Actual →'),
  );
  const view = element('figure', { class: 'slider' }, caption, pair, slider);
  return view;
}

/** What a failed `matchScreenshot` wanted, and what it got. */
export function comparisonView({ expected, actual, difference }: Comparison): HTMLElement {
  const figures = Object.entries({
    Expected: expected,
    Actual: actual,
    Difference: difference,
  }).map(
    ([name, source]) =>
      !!source &&
      element(
        'figure',
        {},
        element('figcaption', { class: 'soft' }, name),
        picture(source, `${name} picture`),
      ),
  );
  return element(
    'div',
    { class: 'comparison' },
    element('div', {}, ...figures),
    !!expected && sliderView(expected, actual),
  );
}
