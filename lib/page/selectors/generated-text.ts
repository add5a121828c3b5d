import { attributeOf } from '../dom/tree';

/** A string, `attr()`, another function such as `url("…")`, or the slash before the alternative text. */
const TOKENS = /"((?:[^"\\]|\\.)*)"|attr\(([\w-]+)\)|[\w-]+\((?:"(?:[^"\\]|\\.)*"|[^)])*\)|\//gs;

const unescaped = (text: string): string =>
  text.replace(/\\([\da-f]{1,6}) ?|\\(.)/gis, (_, code?: string, character = '') =>
    code ? String.fromCodePoint(parseInt(code, 16)) : (character as string),
  );

/** What a style sheet's `content` adds to an element's name: its alternative text if it has one. */
export function generatedTextOf(element: Element, pseudo: '::before' | '::after'): string {
  const { content, display } = getComputedStyle(element, pseudo);
  if (content === 'none' || content === 'normal' || display === 'none') return '';
  let text = '';
  let isApart = display !== 'inline';
  for (const [token, string, attribute] of content.matchAll(TOKENS)) {
    if (token === '/') [text, isApart] = ['', true];
    else text += attribute ? (attributeOf(element, attribute) ?? '') : unescaped(string ?? '');
  }
  return isApart && text ? ` ${text} ` : text;
}
