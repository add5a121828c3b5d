import { quote } from '../../base/text/quote';
import { attributeOf, matches, tagOf } from '../dom/tree';
import { textOf } from '../seeing/text';

const TELLING_ATTRIBUTES =
  'id class name type role href for placeholder aria-label data-testid hidden disabled readonly';

const shorten = (text: string): string => (text.length > 60 ? `${text.slice(0, 59)}…` : text);

/** One line of HTML by which a person can recognise the element. */
export function describeElement(element: Element): string {
  const tag = tagOf(element);
  const names = TELLING_ATTRIBUTES.split(' ');
  if (matches(element, 'input:is([type=submit], [type=button], [type=reset], [type=radio])')) {
    names.push('value');
  }
  const attributes = names.map((name) => {
    const value = attributeOf(element, name);
    if (value === null) return '';
    return value === '' ? ` ${name}` : ` ${name}=${quote(shorten(value))}`;
  });
  const opening = `<${tag}${attributes.join('')}>`;
  if (['input', 'img', 'br', 'hr'].includes(tag)) return opening;
  const text = quote(shorten(textOf(element)))
    .slice(1, -1)
    .replaceAll('\\"', '"');
  return `${opening}${text}</${tag}>`;
}
