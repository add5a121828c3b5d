import type { LocatorStep } from '../../bridge/locator';
import type { AuditNotice, Notice } from '../../ipc/messages';
import type { Source } from '../../report/results';
import type { Secrets } from '../../report/secrets';

type Of<Kind> = Extract<AuditNotice, { is: Kind }>;

/** An assertion or a test that proves nothing. */
export interface WeakSpot {
  source?: Source;
  message: string;
  nearMisses: string[];
}

/** Collects what the workers report under `--audit` in one run. */
export class Audit {
  private readonly absences = new Map<string, Of<'absence'>>();
  private readonly matched = new Set<string>();
  private readonly unasserted = new Map<string, Of<'unasserted'>>();

  note(notice: Notice): void {
    if (notice.is === 'match') this.matched.add(notice.search);
    if (notice.is === 'absence') this.absences.set(JSON.stringify(notice), notice);
    if (notice.is === 'unasserted') this.unasserted.set(JSON.stringify(notice), notice);
  }

  /** `searchPages` gives, for each search, `null` if any page of the run matched it, or its near misses. */
  async weakSpots(
    searchPages: (searches: LocatorStep[][]) => Promise<(string[] | null)[]>,
    secrets: Secrets,
  ): Promise<WeakSpot[]> {
    const unproven = [...this.absences.values()].filter(({ search }) => !this.matched.has(search));
    const searches = [...new Set(unproven.map(({ search }) => search))];
    const findings =
      searches.length > 0
        ? await searchPages(searches.map((search) => JSON.parse(search) as LocatorStep[]))
        : [];
    const neverMatched = unproven.flatMap(({ search, description, source, isOfWords }) => {
      const misses = findings[searches.indexOf(search)];
      if (!misses) return [];
      const message = secrets.mask(`${description} matched nothing at any time in the run.`);
      // For words, a near miss would only be what held other words.
      const nearMisses = isOfWords ? [] : misses.map((miss) => secrets.mask(miss));
      return [{ source, message, nearMisses }];
    });
    const empty = Array.from(this.unasserted.values(), ({ title, source }) => ({
      source,
      message: secrets.mask(`"${title}" asserted nothing.`),
      nearMisses: [],
    }));
    return [...neverMatched, ...empty];
  }
}
