import { Parser } from 'htmlparser2';
import { normalizeSpace } from '../base/text/normalize-space';
import { quote } from '../base/text/quote';
import type { MailMessage } from '../mail/message';

/** The words of each link in the HTML, with its address. */
function anchorsIn(html: string): { address: string; words: string }[] {
  const anchors: { address: string; words: string }[] = [];
  let open: (typeof anchors)[number] | undefined;
  new Parser({
    onopentag(name, { href, alt }) {
      if (name === 'a' && href) anchors.push((open = { address: href.trim(), words: '' }));
      if (open && alt) open.words += alt;
    },
    ontext: (text) => void (open && (open.words += text)),
    onclosetag: (name) => void (name === 'a' && (open = undefined)),
  }).end(html);
  return anchors.map(({ address, words }) => ({ address, words: normalizeSpace(words) }));
}

/** The whole of a link's words counts first, then a part of them, then a part of its address. */
function linksFitting(text: string, { links, html }: MailMessage): string[] {
  const [wanted, anchors] = [normalizeSpace(text), anchorsIn(html)];
  const worded = (fits: (words: string) => boolean): string[] =>
    links.filter((link) => anchors.some(({ address, words }) => address === link && fits(words)));
  const choices = [
    worded((words) => words === wanted),
    worded((words) => words.includes(wanted)),
    links.filter((link) => link.includes(wanted)),
  ];
  return choices.find(({ length }) => length > 0) ?? [];
}

export function linkIn(message: MailMessage, which: string | number | undefined): string {
  const { links, subject } = message ?? {};
  if (!Array.isArray(links)) throw new TypeError('linkIn takes a message that waitFor gave.');
  const fitting =
    typeof which === 'string'
      ? linksFitting(which, message)
      : which === undefined
        ? links
        : [links.at(which) ?? []].flat();
  if (fitting.length === 1) return fitting[0] as string;
  const anchors = anchorsIn(message.html);
  const listed = (fitting.length > 0 ? fitting : links).map((link) => {
    const words = anchors.find(({ address }) => address === link)?.words;
    return `\n    ${words && words !== link ? `${quote(words)}: ` : ''}${link}`;
  });
  const named = typeof which === 'string' ? ` with ${quote(which)}` : '';
  const problem =
    fitting.length > 1
      ? `${fitting.length} links${named}. Say which, by its words or a part of its address:`
      : `no ${typeof which === 'number' ? 'such ' : ''}link${named}.${links.length > 0 ? ' It has:' : ''}`;
  throw new Error(`The message ${quote(subject)} has ${problem}${listed.join('')}`);
}
