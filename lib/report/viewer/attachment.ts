import { isTextType } from '../../base/text/is-text-type';
import type { Attachment } from '../results';
import { element } from './element';
import { picture } from './picture';

const LONGEST_SHOWN = 20_000;

function excerptOf(base64: string): string {
  const bytes = Uint8Array.from(atob(base64.slice(0, LONGEST_SHOWN)), (byte) => byte.charCodeAt(0));
  return new TextDecoder().decode(bytes) + (base64.length > LONGEST_SHOWN ? '…' : '');
}

/** A link that saves the file, and below it the picture or the start of the text. */
export function attachmentView({ name, type, file, excerpt }: Attachment): HTMLElement {
  const base64 = file.startsWith('data:') ? file.slice(file.indexOf(',') + 1) : undefined;
  // With no type of its own, it is saved and never opened as a page.
  const href = base64 === undefined ? file : `data:application/octet-stream;base64,${base64}`;
  const text = base64 !== undefined && isTextType(type) ? excerptOf(base64) : excerpt;
  return element(
    'div',
    { class: 'attachment' },
    element('h3', {}, 'Attached: ', element('a', { href, download: name }, name)),
    type.startsWith('image/') && picture(file, name),
    text !== undefined && element('pre', { tabindex: '0' }, text),
  );
}
