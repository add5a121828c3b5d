import { MASK } from '../../base/text/mask';
import { replacePasswords } from '../../base/text/names-password';
import { REFERENCES } from '../../base/text/reference';
import type { Secrets } from '../secrets';

/** A mask would break these, and what it found in them would be there by chance. */
const OPAQUE = new RegExp(
  `(${REFERENCES.source}|data:(?:image|font)/[\\w.+-]+;base64,[A-Za-z\\d+/=]{100,})`,
);
/** Keys of a trace or a document whose values come from no page. */
const NOT_TEXT = new Set(['tagName', 'document', 'level', 'method', 'file', 'specford-unheld']);
const TEXT_NODE = 3;
const TEXT_CONTENT = /"type":3,"textContent":"([^"\\]*(?:\\.[^"\\]*)*)"/g;

interface SerializedNode {
  type: number;
  textContent?: string;
  childNodes?: SerializedNode[];
}

const maskText = (text: string, mask: (text: string) => string): string =>
  text
    .split(OPAQUE)
    .map((piece, index) => (index % 2 ? piece : mask(piece)))
    .join('');

function textNodesIn(node: SerializedNode, found: SerializedNode[] = []): SerializedNode[] {
  if (node.type === TEXT_NODE) found.push(node);
  for (const child of node.childNodes ?? []) textNodesIn(child, found);
  return found;
}

/** A page may spread a password over several elements, as one that highlights a part of it does. */
function maskAcrossNodes(tree: SerializedNode, secrets: Secrets): void {
  const nodes = textNodesIn(tree);
  const places = secrets.placesIn(nodes.map(({ textContent }) => textContent).join(''));
  let start = 0;
  for (const node of places.length > 0 ? nodes : []) {
    let text = node.textContent ?? '';
    const end = start + text.length;
    for (const [from, to] of places.filter(([from, to]) => from < end && to > start).reverse())
      text =
        text.slice(0, Math.max(0, from - start)) +
        (from >= start ? MASK : '') +
        text.slice(to - start);
    [node.textContent, start] = [text, end];
  }
}

/** Spares nearly every document the parsing. */
function mayHoldSecret(json: string, secrets: Secrets): boolean {
  const texts = Array.from(json.matchAll(TEXT_CONTENT), ([, text]) => text).join('');
  return [json, texts].some((text) => secrets.placesIn(text).length > 0);
}

/** The text of one of a trace's resources, with no secret in it. */
export function maskResource(type: string, text: string, secrets: Secrets): string {
  const isOfPage = type !== 'trace' && type !== 'text/plain';
  if (isOfPage && secrets.revision === 0) return text;
  const mask = (piece: string): string =>
    isOfPage ? secrets.maskKnown(piece) : secrets.mask(piece);
  if (type !== 'dom' && type !== 'trace')
    return maskText(isOfPage ? text : replacePasswords(text, () => MASK), mask);
  if (type === 'dom' && !mayHoldSecret(text, secrets)) return text;
  const data: unknown = JSON.parse(text, (key, value: unknown) => {
    // A hidden field that lost its type would come into view.
    const isOwn = NOT_TEXT.has(key) || (key === 'type' && value === 'hidden');
    return typeof value === 'string' && !isOwn ? maskText(value, mask) : value;
  });
  if (type === 'dom') maskAcrossNodes(data as SerializedNode, secrets);
  return JSON.stringify(data);
}
