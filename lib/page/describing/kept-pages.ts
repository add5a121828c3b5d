import type { LocatorStep } from '../../bridge/locator';
import { done, isNotYet, type Answer } from '../answer';
import { descendantsOf } from '../dom/deep-search';
import { forEachDocument } from '../dom/each-document';
import { shadowOf } from '../dom/tree';
import { locate } from '../selectors/locate';
import { describeElement } from './describe-element';
import { elementsLike } from './near-misses';

const CHANGES = { subtree: true, childList: true, attributes: true, characterData: true };
/** It may take this share of the page's time. */
const SHARE = 0.25;

/** Sends the document's HTML whenever it changes, as often as its size allows. */
export function reportStates(send: (html: string) => void): void {
  let restsUntil = 0;
  let timer: number | undefined;
  let last = '';
  const report = (): void => {
    window.clearTimeout(timer);
    timer = undefined;
    const start = performance.now();
    const shadowRoots = descendantsOf(document).flatMap((element) => shadowOf(element) ?? []);
    for (const root of shadowRoots) observer.observe(root, CHANGES);
    const html = document.documentElement?.getHTML({ shadowRoots }) ?? '';
    const attributes = document.documentElement?.cloneNode() as Element | undefined;
    const whole = (attributes?.outerHTML.replace(/<\/html>$/, '') ?? '') + html;
    if (whole !== last) send((last = whole));
    restsUntil = start + (performance.now() - start) / SHARE;
  };
  const observer = new MutationObserver(() => {
    if (performance.now() >= restsUntil) report();
    else timer ??= window.setTimeout(report, restsUntil - performance.now());
  });
  forEachDocument(() => observer.observe(document, CHANGES));
  window.addEventListener('load', report);
  window.addEventListener('pagehide', report);
}

let isSealed = false;

function show(html: string): void {
  if (!isSealed) {
    // A policy stays in force when its element has gone. Under this one nothing runs or loads.
    const policy = Object.assign(document.createElement('meta'), {
      httpEquiv: 'Content-Security-Policy',
      content: "default-src 'none'",
    });
    document.head.append(policy);
    isSealed = true;
  }
  const root = Document.parseHTMLUnsafe(html).documentElement;
  // These would send the tab elsewhere, or reach out in spite of the policy.
  for (const meta of Array.from(root.querySelectorAll('meta[http-equiv]'))) meta.remove();
  for (const link of Array.from(root.querySelectorAll('link'))) link.removeAttribute('href');
  document.documentElement.replaceWith(root);
}

/** Puts kept HTML into this blank page. For each search, gives `null` if it matches, or near misses. */
export function searchKeptPage(args: {
  html: string;
  searches: LocatorStep[][];
}): Answer<(string[] | null)[]> {
  show(args.html);
  return done(
    args.searches.map((steps) => {
      const found = locate(steps);
      return !isNotYet(found) && found.length > 0
        ? null
        : elementsLike(steps)
            .slice(0, 5)
            .map((element) => describeElement(element));
    }),
  );
}
