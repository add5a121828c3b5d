import { MASK } from '../../../base/text/mask';
import { matches, shadowOf, tagOf } from '../../dom/tree';
import { isPassword } from '../../seeing/state';
import type { Parts } from './parts';
import { findLostValues, LOST, withLostValues } from './lost-values';
import { adoptedSheetsOf, Sheets } from './styles';
import { mayBeUnheld, readsAsBlank } from './unheld';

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

function keepBox(element: Element, attributes: Attributes): void {
  keepSize(element, attributes);
  attributes['specford-display'] = getComputedStyle(element).display;
}

function completeStates(element: Element, attributes: Attributes): void {
  if (!matches(element, ':hover, :focus-within')) return;
  for (const state of STATES)
    if (matches(element, `:${state}`)) attributes[`specford-${state}`] = true;
  if (!attributes['specford-focus-visible']) return;
  // The browser's own ring comes from no sheet of the page.
  const { outlineStyle, outline } = getComputedStyle(element);
  if (outlineStyle === 'auto') attributes['specford-ring'] = outline;
}

/** Adds what rrweb-snapshot leaves out or gets wrong to one snapshot, and takes the large texts out into `parts`. */
export class Completion {
  readonly passwords: string[] = [];
  /** Where the elements are whose content cannot be copied. */
  readonly unheld: DOMRect[] = [];
  /** The open dialogs and popovers. */
  readonly topLayer = new Map<Element, Attributes>();
  private readonly sheets = new Sheets();
  private readonly lostValues = new Map<Element, string>();

  constructor(private readonly parts: Parts) {}

  complete(element: Element, attributes: Attributes): void {
    const tag = tagOf(element);
    if (element instanceof HTMLInputElement) completeInput(element, attributes, this.passwords);
    else if (element instanceof HTMLTextAreaElement) attributes.value = element.value;
    else if (element instanceof HTMLImageElement) completeImage(element, attributes);
    else if (tag === 'link' || tag === 'style')
      this.completeSheet(element as HTMLStyleElement, attributes);
    else if (element instanceof HTMLCanvasElement) this.completeCanvas(element, attributes);
    else if (mayBeUnheld(element)) this.markUnheld(element, attributes);
    else if (tag === 'noscript' && !matchMedia('(scripting: none)').matches)
      attributes['specford-unused'] = true;

    if (tag.includes('-') && matches(element, ':defined')) attributes['specford-defined'] = true;
    if ('popover' in attributes && matches(element, ':popover-open'))
      attributes['specford-popover'] = true;
    if (attributes['specford-popover'] || attributes.rr_open_mode === 'modal')
      this.topLayer.set(element, attributes);
    completeStates(element, attributes);
    this.completeStyles(element, attributes);
    for (const name in attributes) {
      const value = attributes[name];
      if (typeof value !== 'string' || value.length <= LONGEST_INLINE) continue;
      if (name === '_cssText') attributes[name] = this.parts.add('text/css', value);
      else if (value.startsWith('data:')) attributes[name] = this.parts.add('text/plain', value);
    }
  }

  private completeSheet({ sheet }: LinkStyle, attributes: Attributes): void {
    if (!sheet) return;
    attributes._cssText = sheet.disabled ? '' : this.sheets.read(sheet).text;
    attributes.media = sheet.media.mediaText || null;
  }

  private completeCanvas(canvas: HTMLCanvasElement, attributes: Attributes): void {
    keepBox(canvas, attributes);
    const pixels = pixelsOf(canvas);
    // A picture of one colour packs to almost nothing.
    const isPlain = pixels && pixels.length < (canvas.width * canvas.height) / 10 + 1000;
    if (!pixels || (isPlain && readsAsBlank(canvas))) this.markUnheld(canvas, attributes);
    else attributes['specford-pixels'] = pixels;
  }

  private markUnheld(element: Element, attributes: Attributes): void {
    const box = element.getBoundingClientRect();
    if (box.width === 0 || box.height === 0) return;
    keepBox(element, attributes);
    // The browser paints a box on whole pixels.
    attributes['specford-unheld'] = `${Math.round(box.x)} ${Math.round(box.y)}`;
    this.unheld.push(box);
  }

  private completeStyles(element: Element, attributes: Attributes): void {
    const root = element === document.documentElement ? document : shadowOf(element);
    if (root) {
      const adopted = adoptedSheetsOf(root);
      const references = adopted.map((sheet) =>
        this.parts.add('text/css', this.sheets.read(sheet).text),
      );
      if (adopted.length > 0) attributes['specford-sheets'] = references.join(' ');
      const sheets = [...Array.from(root.styleSheets), ...adopted].filter(
        ({ disabled }) => !disabled,
      );
      findLostValues(
        root,
        sheets.flatMap((sheet) => this.sheets.read(sheet).lossyRules),
        this.lostValues,
      );
    }
    const [values, { style }] = [this.lostValues.get(element), attributes];
    if (values) attributes['specford-values'] = values;
    if (typeof style === 'string' && LOST.test(style))
      attributes.style = withLostValues(element, style);
  }
}
