import type { Attachment } from '../results';
import { element } from './element';
import { picture } from './picture';

const LONGEST_SHOWN = 20_000;

/** A link that saves the file, and below it the picture or the start of the text. */
export function attachmentView({ name, type, file }: Attachment): HTMLElement {
  const base64 = file.slice(file.indexOf(',') + 1);
  const isText = /^text\/|json$|xml$/.test(type) && !type.startsWith('image/');
  const shown = isText ? atob(base64.slice(0, LONGEST_SHOWN)) : '';
  const text = new TextDecoder().decode(Uint8Array.from(shown, (byte) => byte.charCodeAt(0)));
  // With no type of its own, it is saved and never opened as a page.
  const href = `data:application/octet-stream;base64,${base64}`;
  return element(
    'div',
    { class: 'attachment' },
    element('h3', {}, 'Attached: ', element('a', { href, download: name }, name)),
    picture(file, name),
    isText && element('pre', { tabindex: '0' }, text, base64.length > LONGEST_SHOWN && '…'),
  );
}
