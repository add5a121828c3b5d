import type { HLJSApi, LanguageFn } from 'highlight.js';
import { OPENERS } from '../formats/spec/parsing/parse-statement';
import { markup, Markup } from '../report/markup';

const spec: LanguageFn = () => ({
  case_insensitive: true,
  contains: [
    { scope: 'comment', begin: /(?<!\S)(--|\/\/)/, end: /$/ },
    { scope: 'string', begin: /'/, end: /'|$/, contains: [{ begin: /\\./ }] },
    { scope: 'keyword', begin: `(?<=^[ \\t]*(?:after +)?)(?:${OPENERS.join('|')})\\b` },
    {
      scope: 'title',
      begin: /\b(exists?|do(es)?NotExist|(is|has|was)[A-Z]\w+|contains|matches\w*)\b/,
    },
    { scope: 'number', begin: /(?<=\s|^)[<>]?\d+\b/ },
  ],
});

const hljs = require('highlight.js/lib/core') as HLJSApi;
const LANGUAGES = {
  typescript: require('highlight.js/lib/languages/typescript') as LanguageFn,
  javascript: require('highlight.js/lib/languages/javascript') as LanguageFn,
  coffeescript: require('highlight.js/lib/languages/coffeescript') as LanguageFn,
  json: require('highlight.js/lib/languages/json') as LanguageFn,
  xml: require('highlight.js/lib/languages/xml') as LanguageFn,
  css: require('highlight.js/lib/languages/css') as LanguageFn,
  bash: require('highlight.js/lib/languages/bash') as LanguageFn,
  spec,
};
for (const [name, language] of Object.entries(LANGUAGES)) hljs.registerLanguage(name, language);

export const highlight = (code: string, language: string): Markup =>
  hljs.getLanguage(language)
    ? new Markup(hljs.highlight(code, { language, ignoreIllegals: true }).value)
    : markup`${code}`;

/** What each line is, where `string` goes on from the line before. The highlighter knows a comment from a string that looks like one. */
export function kindsOfLines(code: string, language: string): ('comment' | 'string' | 'code')[] {
  const open: string[] = [];
  const isIn = (scope: string): boolean => open.some((span) => span.includes(`hljs-${scope}`));
  return highlight(code, language)
    .html.split('\n')
    .map((line) => {
      const goesOn = isIn('string');
      let [hasComment, hasCode] = [isIn('comment'), false];
      for (const [token] of line.matchAll(/<span[^>]*>|<\/span>|[^<]+/g)) {
        if (token === '</span>') open.pop();
        else if (token.startsWith('<')) open.push(token);
        else if (isIn('comment')) hasComment = true;
        else hasCode ||= token.trim() !== '';
      }
      return goesOn ? 'string' : hasComment && !hasCode ? 'comment' : 'code';
    });
}
