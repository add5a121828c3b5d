import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Markup, markup } from '../../report/markup';
import { THEME } from '../../report/style';
import { highlight } from '../highlight';
import type { Test } from '../model';

/** Its policy lets no script run but the one that is given, and nothing be fetched from another site. */
export function layout(title: string, content: Markup, script = ''): string {
  const hash = createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; img-src 'self' file:; style-src 'unsafe-inline'; base-uri 'none'${script && `; script-src 'sha256-${hash}'`}`;
  const style = THEME + readFileSync(join(__dirname, 'site.css'), 'utf8');
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width">
<title>${title}</title>
<style>${new Markup(style)}</style>
<header>
  <p class="brand">Specford</p>
  <nav aria-label="Site"><a href="index.html">Features</a> <a href="reference.html">Helpers and selectors</a></nav>
  <form role="search" action="index.html"><input type="search" name="q" aria-label="Search" placeholder="Search"></form>
</header>
<main>${content}</main>
${script && new Markup(`<script>${script}</script>`)}
</html>
`.html;
}

export const codeBlock = (code: string, language: string): Markup =>
  markup`<pre><code>${highlight(code, language)}</code></pre>`;

/** A badge for each state that some test is in. */
export function tally(tests: Test[]): Markup {
  const states = ['failed', 'flaky', 'passed', 'skipped'].map((state) => {
    const number = tests.filter(({ result }) => result?.state === state).length;
    return number > 0 && markup`<span class="badge ${state}">${number} ${state}</span> `;
  });
  return markup`${states}`;
}
