import type { Step } from '../../bridge/locator';
import type { Source } from '../../report/results';
import type { AuditNotice, Notice } from '../../ipc/messages';
import type { Session } from '../runner';

type Of<Kind> = Extract<AuditNotice, { is: Kind }>;

const MOST_MISSES_SHOWN = 5;

const placeOf = (source: Source | undefined): string =>
  source ? `${source.file}:${source.line}` : 'unknown place';

/** Finds, from what the workers say of one run, the assertions and tests that prove nothing. */
export class Audit {
  private readonly absences = new Map<string, Of<'absence'>>();
  private readonly matched = new Set<string>();
  private readonly unasserted = new Map<string, Of<'unasserted'>>();

  observe(notice: Notice): void {
    if (notice.is === 'match') this.matched.add(notice.search);
    if (notice.is === 'absence') this.absences.set(JSON.stringify(notice), notice);
    if (notice.is === 'unasserted') this.unasserted.set(JSON.stringify(notice), notice);
  }

  async report(session: Session): Promise<string> {
    const unproven = [...this.absences.values()].filter(({ search }) => !this.matched.has(search));
    const searches = [...new Set(unproven.map(({ search }) => search))];
    const findings =
      searches.length > 0
        ? await session.searchKeptPages(searches.map((search) => JSON.parse(search) as Step[]))
        : [];
    const blind = unproven.flatMap(({ search, description, source }) => {
      const misses = findings[searches.indexOf(search)];
      if (!misses) return [];
      const shown = misses.slice(0, MOST_MISSES_SHOWN).map((miss) => `\n      ${miss}`);
      const advice = shown.length > 0 ? `\n    Near misses:${shown.join('')}` : '';
      return [
        {
          source,
          text: session.mask(`${description} matched nothing at any time in the run.${advice}`),
        },
      ];
    });
    const empty = Array.from(this.unasserted.values(), ({ title, source }) => ({
      source,
      text: `"${title}" asserted nothing.`,
    }));
    const lines = [...blind, ...empty]
      .map(({ source, text }) => `  ${placeOf(source)}: ${text}\n`)
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
    if (lines.length === 0) return '  The audit found nothing.\n\n';
    const count = lines.length === 1 ? 'one weak spot' : `${lines.length} weak spots`;
    return `  The audit found ${count}:\n\n${lines.join('')}\n`;
  }
}
