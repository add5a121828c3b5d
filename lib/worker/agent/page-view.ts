import { literal } from '../../base/text/literal';
import { shorten } from '../../base/text/shorten';
import type { OutlineEntry, OutlineView } from '../../bridge/records';
import type { Browser } from '../../dsl/browser/browser';
import { subjectOf } from '../../dsl/calls/subject';
import { outlineLine, readOutline } from '../../dsl/query/outline';
import type { Query } from '../../dsl/query/query';
import { writeTarget } from '../../formats/spec/write-target';
import { outcomeOf } from '../../report/request-outcome';

const MOST_NEWS = 5;
const SIGNS = { added: '+ ', gone: '- ', reordered: '' };

export interface PageLines {
  lines: string[];
  /** The line of the outline to go on from. */
  next?: number;
}

function lineFor(entry: OutlineEntry, frame: OutlineEntry | undefined): string {
  const { change, holder, next } = entry;
  if (change === 'reordered') return 'The order has changed.';
  const line = outlineLine(change ? { ...entry, depth: 0 } : entry, writeTarget);
  const body = { kind: 'find', finder: { by: 'css', expression: 'body' } } as const;
  const frames = frame?.locator?.frames ?? [];
  const part = holder ?? (next !== undefined && { frames, steps: [body] });
  return (
    (change ? SIGNS[change] : '') + line + (part ? `; look at the part: ${writeTarget(part)}` : '')
  );
}

/** One user's pages, as an agent is told of them. */
export class PageView {
  private last: { browser: Browser; url: string } | undefined;
  private readonly told = new Set<string>();

  /** The outline of a window, or of a part of its page. */
  content(browser: Browser, part: Query | undefined, from: number): PageLines {
    const outline = this.outline(part ?? browser, { of: 'content', from });
    return { ...outline, lines: [this.heading(browser), ...outline.lines] };
  }

  /** What has changed since this was last called, or the whole of a new page. */
  changes(browser: Browser): PageLines {
    const isNew = (): boolean => this.last?.browser !== browser || this.last.url !== browser.url;
    const wasNew = isNew();
    let outline = this.outline(browser, { of: 'changes', anew: wasNew });
    // The address may change while the page becomes idle.
    if (!wasNew && isNew()) outline = this.outline(browser.now, { of: 'changes', anew: true });
    this.last = { browser, url: browser.url };
    const lines = outline.lines.length > 0 ? outline.lines : ['Nothing in the page has changed.'];
    return { ...outline, lines: [this.heading(browser), ...this.news(browser), ...lines] };
  }

  private heading({ url, title }: Browser): string {
    return `url ${literal(shorten(url, 500))}, title ${literal(shorten(title, 200))}`;
  }

  private outline(subject: Browser | Query, view: OutlineView): PageLines {
    const read = (timed: Browser | Query): OutlineEntry[] =>
      readOutline(subjectOf(timed), true, view);
    const remarks: string[] = [];
    let entries: OutlineEntry[];
    try {
      entries = read(subject);
    } catch (error) {
      try {
        entries = read(subject.now);
      } catch {
        throw error;
      }
      remarks.push('The page is still busy, so this may not be its final state.');
    }
    // Only the page's own ending is at the left margin. A frame's has to name that frame.
    const ending = entries.findLast(({ next, depth }) => next !== undefined && depth === 0);
    const lines = entries.flatMap((entry, at) =>
      entry === ending ? [] : lineFor(entry, entries[at - 1]),
    );
    const isBlank = lines.length === 0 && (view.of === 'content' || view.anew);
    return {
      lines: [...remarks, ...(isBlank ? ['Nothing is shown here.'] : lines)],
      next: ending?.next,
    };
  }

  /** The dialogs, errors and failed requests that have not been told yet. */
  private news(browser: Browser): string[] {
    const { dialogs, errors, requests } = browser.now;
    const all = [
      dialogs.map(
        ({ message, accepted }) =>
          `dialog ${literal(message)} was shown, and got ${accepted ? 'yes' : 'no'}`,
      ),
      errors.map((error) => `uncaught error: ${literal(String(error))}`),
      requests
        .filter(
          ({ status = 0, error, url }) => (status >= 400 || error) && !url.endsWith('/favicon.ico'),
        )
        .map((request) => `failed request: ${request.method} ${request.url} ${outcomeOf(request)}`),
    ];
    const { told } = this;
    return all.flatMap((lines) => {
      const fresh = lines.filter((line, at) => !told.has(`${at} ${line}`));
      for (const [at, line] of lines.entries()) told.add(`${at} ${line}`);
      return fresh.slice(-MOST_NEWS).map((line) => shorten(line, 400));
    });
  }
}
