import type { Pattern } from '../../bridge/locator';
import { exactTest } from '../seeing/pattern';

const WEIGHTS: Record<string, string | undefined> = { normal: '400', bold: '700' };

const hyphenate = (name: string): string =>
  name.startsWith('--') ? name : name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

export const cssOf = (element: Element, name: string): string =>
  getComputedStyle(element).getPropertyValue(hyphenate(name));

/** One spelling for `red`, `#f00` and `rgb(255, 0, 0)`, or for `0` and `0px`. */
function spell(name: string, value: string): string {
  if (name === 'font-weight') return WEIGHTS[value] ?? value;
  const { style } = document.createElementNS('http://www.w3.org/1999/xhtml', 'p');
  // A canvas gives every colour in one form, but takes these for black.
  const isRelative = /^(currentcolor|inherit|initial|unset|revert)|var\(/i.test(value);
  const canvas =
    !isRelative && CSS.supports('color', value) && new OffscreenCanvas(1, 1).getContext('2d');
  if (canvas) return String(Object.assign(canvas, { fillStyle: value }).fillStyle);
  style.setProperty(name, value);
  return style.getPropertyValue(name) || value;
}

export function hasCss(element: Element, name: string, pattern: Pattern, partly: boolean): boolean {
  const [property, value] = [hyphenate(name), cssOf(element, name)];
  if (exactTest(pattern, partly)(value)) return true;
  return typeof pattern === 'string' && spell(property, pattern) === spell(property, value);
}

/** Why no element could have this, which would let its negation pass whatever the page holds. */
export function mistakeInCss(name: string, pattern: Pattern, partly: boolean): string | undefined {
  const property = hyphenate(name);
  if (!CSS.supports(property, 'initial')) return `there is no CSS property "${name}"`;
  if (typeof pattern === 'string' && pattern && !partly && !CSS.supports(property, pattern))
    return `"${pattern}" is not a value of ${property}`;
  return undefined;
}
