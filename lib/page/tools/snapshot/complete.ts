import { MASK } from '../../../base/text/mask';
import { matches, shadowOf, tagOf } from '../../dom/tree';
import { isPassword } from '../../seeing/state';
import type { Parts } from './parts';
import { adoptedSheetsOf, textOfSheet } from './styles';

export type Attributes = Record<string, string | number | true | null>;

const LONGEST_INLINE = 200;
const STATES = ['hover', 'focus', 'focus-within', 'focus-visible'];

/** These stay passwords when a page's "show" button has changed their type. */
const passwordFields = new WeakSet<Element>();

function completeInput(input: HTMLInputElement, attributes: Attributes, passwords: string[]): void {
  const { type, value } = input;
  if (isPassword(input)) passwordFields.add(input);
  if (type === 'checkbox' || type === 'radio') {
    attributes.checked = input.checked || null;
    if (input.indeterminate) attributes['specford-indeterminate'] = true;
  } else if (passwordFields.has(input)) {
    passwords.push(value, input.defaultValue);
    attributes.value = value && MASK;
  } else if ('value' in attributes) attributes.value = value;
}

function pixelsOf(drawn: HTMLCanvasElement | HTMLImageElement): string | undefined {
  try {
    if (drawn instanceof HTMLCanvasElement) return drawn.toDataURL();
    const canvas = document.createElement('canvas');
    [canvas.width, canvas.height] = [drawn.naturalWidth, drawn.naturalHeight];
    canvas.getContext('2d')?.drawImage(drawn, 0, 0);
    return canvas.toDataURL();
  } catch {
    // It shows something from another origin.
    return undefined;
  }
}

const blobPixels = new Map<string, string | undefined>();

function completeImage(image: HTMLImageElement, attributes: Attributes): void {
  const { currentSrc, naturalWidth, naturalHeight } = image;
  if (!currentSrc || !naturalWidth) return;
  if (currentSrc !== attributes.src || image.srcset) keepSize(image, attributes);
  if (currentSrc.startsWith('blob:') && !blobPixels.has(currentSrc))
    blobPixels.set(currentSrc, pixelsOf(image));
  attributes.src = blobPixels.get(currentSrc) ?? currentSrc;
  attributes['specford-size'] = `${naturalWidth} ${naturalHeight}`;
}

function keepSize(element: Element, attributes: Attributes): void {
  const { width, height } = getComputedStyle(element);
  Object.assign(attributes, { rr_width: width, rr_height: height });
}

/** Adds what rrweb-snapshot leaves out or gets wrong, and takes the large texts out into `parts`. */
export function complete(
  element: Element,
  attributes: Attributes,
  parts: Parts,
  passwords: string[],
): void {
  const tag = tagOf(element);
  if (element instanceof HTMLInputElement) completeInput(element, attributes, passwords);
  else if (element instanceof HTMLTextAreaElement) attributes.value = element.value;
  else if (element instanceof HTMLImageElement) completeImage(element, attributes);
  else if (element instanceof HTMLLinkElement && element.sheet && !element.sheet.disabled)
    attributes._cssText = textOfSheet(element.sheet);
  else if (element instanceof HTMLStyleElement && element.sheet?.disabled)
    attributes.media = 'not all';
  else if (element instanceof HTMLCanvasElement) {
    keepSize(element, attributes);
    attributes['specford-pixels'] = pixelsOf(element) ?? null;
    attributes['specford-display'] = getComputedStyle(element).display;
  } else if (tag === 'noscript' && !matchMedia('(scripting: none)').matches)
    attributes['specford-unused'] = true;

  if (tag.includes('-') && matches(element, ':defined')) attributes['specford-defined'] = true;
  if ('popover' in attributes && matches(element, ':popover-open'))
    attributes['specford-popover'] = true;
  if (matches(element, ':hover, :focus-within'))
    for (const state of STATES)
      if (matches(element, `:${state}`)) attributes[`specford-${state}`] = true;
  if (attributes['specford-focus-visible']) {
    // The browser's own ring comes from no sheet of the page.
    const { outlineStyle, outline } = getComputedStyle(element);
    if (outlineStyle === 'auto') attributes['specford-ring'] = outline;
  }

  const root = element === document.documentElement ? document : shadowOf(element);
  const adopted = root ? adoptedSheetsOf(root) : [];
  if (adopted.length > 0)
    attributes['specford-sheets'] = adopted
      .map((sheet) => parts.add('text/css', textOfSheet(sheet)))
      .join(' ');
  for (const name in attributes) {
    const value = attributes[name];
    if (typeof value !== 'string' || value.length <= LONGEST_INLINE) continue;
    if (name === '_cssText') attributes[name] = parts.add('text/css', value);
    else if (value.startsWith('data:')) attributes[name] = parts.add('text/plain', value);
  }
}
