import { formatDuration } from '../../base/text/format-duration';
import { shorten } from '../../base/text/shorten';
import type { Work } from '../../bridge/work';

const MOST_NAMED = 3;

/** A page's address may hold anything, such as a token. */
const shortened = (url: string): string => shorten(url.replace(/[?#].*/s, ''), 200);

/** The line that began the work and, if that is in a library, the page's own line that led there. */
function siteOf(stack = ''): string | undefined {
  const lines = [...stack.matchAll(/((?:https?|file):\/\/\S+?):(\d+):\d+\)?$/gm)].map(
    ([, url = '', line]) => ({ file: shortened(url), line }),
  );
  const [first] = lines;
  const caller = lines.find(({ file }) => file !== first?.file);
  const from = caller ? `, from ${caller.file}:${caller.line}` : '';
  return first && `${first.file}:${first.line}${from}`;
}

export function nameOf({ kind, name, url = '', delay = 0 }: Omit<Work, 'cause'>): string {
  if (kind === 'request') return `${name.toUpperCase()} ${shorten(url, 200)}`.trim();
  if (kind === 'timer') return `a ${name} of ${formatDuration(delay)}`;
  if (kind === 'animation') return `an animation of ${formatDuration(Math.round(delay))}`;
  return url ? `${name} to ${shorten(url, 200)}` : name;
}

/** A short list, with the line of the page's script that began each. */
export function describeWork(open: Omit<Work, 'cause'>[]): string {
  const described = open.map((work) => {
    const site = siteOf(work.stack);
    return `${nameOf(work)}${site ? ` (begun at ${site})` : ''}`;
  });
  const names = [...new Set(described)];
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return names.slice(0, MOST_NAMED).join(', ') + more;
}

/** What a step says of a wait that ran out. */
export function describeGivingUp(open: Omit<Work, 'cause'>[], wait: number): string {
  const isAnswered = ({ kind }: Pick<Work, 'kind'>): boolean =>
    ['request', 'message', 'broadcast', 'worker'].includes(kind);
  const [unanswered, others] = [open.filter(isAnswered), open.filter((one) => !isAnswered(one))];
  const parts = [
    unanswered.length > 0 && `without an answer to ${describeWork(unanswered)}`,
    others.length > 0 && `with the page still waiting for ${describeWork(others)}`,
  ];
  return `went on after ${formatDuration(wait)} ${parts.filter(Boolean).join(', and ')}`;
}
