import { Markup, markup } from '../../report/markup';
import { THEME } from '../../report/style';
import type { Clock } from './clock';

/** What each part of a page needs. */
export interface Place {
  /** The way from this page to the server's root. Links are relative, since a proxy may add a prefix. */
  root: '.' | '..';
  clock: Clock;
}

const STYLE = `
header { margin-bottom: 20px; }
header p { margin: 0; }
h1 { overflow-wrap: anywhere; line-height: 1.25; }
h2 { margin-top: 32px; }
.rows { padding: 0; list-style: none; }
.rows > li { display: flex; flex-wrap: wrap; gap: 6px 16px; align-items: baseline; padding: 10px 16px; }
.rows > li + li { border-top: 1px solid var(--line); }
.rows .badge { min-width: 84px; }
.name { flex: 1 1 160px; min-width: 0; overflow-wrap: anywhere; }
.name ul { margin: 2px 0 0; padding: 0; list-style: none; }
.name li { padding: 2px 0; }
.history { display: flex; flex: 0 1 270px; flex-direction: row-reverse; gap: 2px; align-self: center; }
.history > * { flex: 0 0 7px; height: 24px; background: var(--state); border-radius: 2px; }
.history > .blocked, .history > .error-run { background: none; border: 2px solid var(--state); }
.history > .absent { background: var(--line); }
.why { display: flex; flex: 1 0 100%; flex-wrap: wrap; gap: 12px 16px; align-items: start; min-width: 0; }
.why pre { flex: 1 1 320px; min-width: 0; }
.why figure { flex: 0 1 300px; }
figure { min-width: 0; margin: 0; }
figcaption { overflow-wrap: anywhere; }
main > figure, main > pre { margin-top: 16px; }
main > pre { background: var(--card); }
img { display: block; max-width: 100%; margin-top: 4px; border: 1px solid var(--line); border-radius: 6px; }
.error-run, .blocked { --state: var(--failed); }
.interrupted { --state: var(--flaky); }
.running { --state: var(--accent); }
@media (max-width: 600px) {
  body { padding: 20px 10px 60px; }
  h1 { font-size: 22px; }
  .rows > li { padding: 10px 12px; }
}`;

interface Page {
  headline: string;
  /** The class that colours the headline. */
  state?: string;
  /** Small print under the headline. */
  details: (Markup | string | false | null)[];
  body: Markup;
}

export const page = ({ root }: Place, { headline, state, details, body }: Page): string =>
  markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${headline} · Specford monitor</title>
<style>${new Markup(THEME + STYLE)}</style>
<header class="${state}">
  <p class="brand"><a href="${root}/">Specford monitor</a></p>
  <h1>${headline}</h1>
  <p class="soft">${details.filter(Boolean).map((detail, index) => [index > 0 && ' · ', detail])}</p>
</header>
<main>${body}</main>
</html>`.html;

export const notice = (text: string | null | undefined): Markup | false =>
  !!text && markup`<pre class="error" role="alert">${text}</pre>`;

export const rows = (id: string, label: string, items: Markup[]): Markup | false =>
  items.length > 0 && markup`<ul class="card rows" id="${id}" aria-label="${label}">${items}</ul>`;
