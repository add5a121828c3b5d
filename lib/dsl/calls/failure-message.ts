import { formatDuration } from '../../base/text/format-duration';
import { shorten } from '../../base/text/shorten';
import type { Failure } from '../../bridge/messages';

/** `Could not click { button: "Save" } as alice: no such button after 3 s.`, with the details below. */
export function failureMessage(headline: string, failure: Failure, timeout: number): string {
  const { reason, details, url, waited, timedOut } = failure;
  const when = timedOut
    ? ` at the test's timeout of ${formatDuration(timeout)}`
    : waited
      ? ` after ${formatDuration(waited)}`
      : '';
  const page =
    url === 'about:blank' ? 'about:blank (nothing has been visited)' : url && shorten(url, 300);
  const lines = [...details, ...(page ? [`Page: ${page}`] : [])];
  return [`${headline}: ${reason}${when}.`, ...lines].join('\n  ');
}
