import { Parser } from 'htmlparser2';
import { simpleParser, type AddressObject } from 'mailparser';
import { normalizeSpace } from '../base/text/normalize-space';
import type { MailMessage } from './message';

const INLINE = /^(a|abbr|b|code|em|font|i|mark|s|small|span|strong|sub|sup|u|wbr)$/;
const NOT_CONTENT = /^(script|style|title)$/;

/** The words as written: a converter for reading would wrap lines and put headings in capitals. */
function readHtml(html: string): { text: string; links: string[] } {
  const links: string[] = [];
  let text = '';
  let hidden = 0;
  const atTag = (name: string, depth: number): void => {
    if (NOT_CONTENT.test(name)) hidden += depth;
    if (!INLINE.test(name)) text += '\0';
  };
  new Parser({
    onopentag(name, { href }) {
      atTag(name, 1);
      if (/^(a|area)$/.test(name) && href && /^\s*https?:/i.test(href)) links.push(href.trim());
    },
    onclosetag: (name) => atTag(name, -1),
    ontext: (words) => void (text += hidden > 0 ? '' : words),
  }).end(html);
  return { text: text.split('\0').map(normalizeSpace).filter(Boolean).join('\n'), links };
}

function linksIn(text: string): string[] {
  // In Markdown, "](" parts a link's words from its address.
  return (text.match(/https?:\/\/((?!\]\()[^\s<>"])+/gi) ?? []).map((found) => {
    // Punctuation at the end belongs to the sentence.
    const isUnopened = (link: string, [open, close]: string): boolean =>
      link.endsWith(close ?? '') && link.split(close ?? '').length > link.split(open ?? '').length;
    const closes = (link: string): boolean =>
      /[.,;:!?']$/.test(link) || isUnopened(link, '()') || isUnopened(link, '[]');
    let link = found;
    while (closes(link)) link = link.slice(0, -1);
    return link;
  });
}

const addressesIn = (header: AddressObject | AddressObject[] | undefined): string[] =>
  [header ?? []]
    .flat()
    .flatMap(({ value }) => value.flatMap((entry) => entry.group ?? [entry]))
    .flatMap(({ address }) => address || []);

/** A message, and all the text in it to search. */
export interface Received {
  message: MailMessage;
  searchable: string[];
}

export async function parseMessage(
  source: Buffer,
  envelope: { from: string; to: string[] } = { from: '', to: [] },
): Promise<Received> {
  const parsed = await simpleParser(source, {
    skipHtmlToText: true,
    skipTextToHtml: true,
    skipImageLinks: true,
  });
  const html = parsed.html || '';
  const fromHtml = readHtml(html);
  const text = parsed.text?.trim() ? parsed.text : fromHtml.text;
  // Each server on the way may add one of these.
  const delivered = parsed.headerLines
    .filter(({ key }) => /^(delivered-to|x-original-to|x-delivered-to|envelope-to)$/.test(key))
    .flatMap(({ line }) => line.slice(line.indexOf(':') + 1).match(/[^\s<>,;]+@[^\s<>,;]+/g) ?? []);
  return {
    message: {
      from: addressesIn(parsed.from)[0] ?? envelope.from,
      to: [
        ...new Set([
          ...addressesIn(parsed.to),
          ...addressesIn(parsed.cc),
          ...delivered,
          ...envelope.to,
        ]),
      ],
      subject: parsed.subject ?? '',
      text,
      html,
      links: [...new Set([...fromHtml.links, ...linksIn(text)])],
      attachments: parsed.attachments.map(({ filename = '', contentType, content }) => ({
        name: filename,
        type: contentType,
        content,
      })),
    },
    searchable: [text, fromHtml.text].map(normalizeSpace),
  };
}
