import { MASK } from '../../base/text/mask';

const COLON = String.raw`\\*["']?(?:\s*:|\s*=>|["'],)\s*(?:\[\s*)?`;
const QUOTE = String.raw`\\*["'\x60]`;
const REST = String.raw`(?:=\\*"[^"\r\n]*"|[^"'\x60\\\r\n])*`;
const SCHEME = '(?:Basic|Bearer|Digest|Token|Negotiate|NTLM|OAuth|ApiKey|AWS[\\w-]*) ';

/** Prose has these words too, so the value must look like a header's. */
const HEADERS = new RegExp(
  String.raw`(\bauthorization${COLON}(?:${QUOTE}(?=[^"'\s,}])|(?=${SCHEME}))|\bcookie${COLON}(?:${QUOTE})?(?=[^\s="';]+=))${REST}`,
  'gi',
);

/** Hides the values of `Authorization`, `Cookie` and `Set-Cookie`, where a text has them with their names. */
export const maskHeaders = (text: string): string => text.replace(HEADERS, `$1${MASK}`);
