import { printable } from '../../base/text/printable';
import { shorten } from '../../base/text/shorten';
import type { UserEvidence } from '../../report/results';
import type { AppServer } from '../services/app-server';

const MOST_OF_A_PAGE = 5;
const MOST_OF_A_SERVER = 20;
const LONGEST_LINE = 300;

function section(heading: string, lines: string[], most: number): string[] {
  if (lines.length === 0) return [];
  // The first is often the cause, and the last is nearest to the failure.
  const half = Math.ceil(most / 2);
  const shown =
    lines.length > most + 1
      ? [...lines.slice(0, half), `… ${lines.length - most} more`, ...lines.slice(half - most)]
      : lines;
  return [heading, ...shown.map((line) => `  ${printable(shorten(line, LONGEST_LINE))}`)];
}

/** What else went wrong during a test that failed: lines to follow its message. */
export function relatedErrors(
  message: string,
  pages: UserEvidence[],
  servers: AppServer[],
  begunAt: number,
  mask: (text: string) => string,
): string[] {
  // Masked first, since a password that is cut short would no longer be known.
  const masked = (lines: string[]): string[] => lines.map(mask);
  return [
    ...pages.flatMap(({ user, problems }) => {
      const page = pages.length > 1 ? `${user}'s page` : 'the page';
      const errors = problems.errors.filter((error) => !message.includes(error));
      return [
        ...section(`Uncaught in ${page}:`, masked(errors), MOST_OF_A_PAGE),
        ...section(`Failed requests of ${page}:`, masked(problems.requests), MOST_OF_A_PAGE),
      ];
    }),
    ...servers.flatMap(({ name, log }) => {
      const heading = `${servers.length > 1 ? name : 'The server'} logged:`;
      return section(heading, masked(log.linesSince(begunAt)), MOST_OF_A_SERVER);
    }),
  ];
}
