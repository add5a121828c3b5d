import { countOf } from '../../../base/text/count-of';
import type { Verdict } from '../../../bridge/calls';
import type { Vendor } from './vendors';

/** Keeps a name or a reason short enough for a dashboard. */
const LONGEST_LIST = 235;
const MOST_NAMED = 3;

function listOf(titles: string[]): string {
  const others = titles.length - MOST_NAMED;
  const list = titles.slice(0, MOST_NAMED).join(', ') + (others > 0 ? ` and ${others} more` : '');
  return [...list.replace(/\s+/g, ' ')].slice(0, LONGEST_LIST).join('');
}

/** What has become of the tests in one session, for the vendor's dashboard. */
export class SessionResult {
  /** The latest of each test, so that a retry stands for it. */
  private readonly verdicts = new Map<string, Verdict>();
  private isInFeature = true;

  beginFeature(): void {
    this.isInFeature = true;
  }

  endFeature(verdicts: Verdict[]): void {
    this.isInFeature = false;
    for (const verdict of verdicts) this.verdicts.set(verdict.id, verdict);
  }

  /** The scripts that would say so if the session ended now. Only one that is closed in order can pass. */
  scripts(vendor: Vendor, { names, isOrderly }: { names: boolean; isOrderly: boolean }): string[] {
    const all = [...this.verdicts.values()];
    const features = [...new Set(all.map(({ feature }) => feature))];
    const naming = names && features.length > 0 ? [vendor.toName(listOf(features))] : [];
    const failed = all.filter(({ state }) => state === 'failed').map(({ title }) => title);
    if (failed.length > 0) return [...naming, vendor.toMark('failed', `Failed: ${listOf(failed)}`)];
    if (this.isInFeature || !isOrderly)
      return [...naming, vendor.toMark('failed', 'The session was cut short')];
    const isKnown = all.length > 0 && all.every(({ state }) => state === 'passed');
    if (!isKnown) return naming;
    return [...naming, vendor.toMark('passed', `${countOf(all.length, 'test')} passed`)];
  }
}
