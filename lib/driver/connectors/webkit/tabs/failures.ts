// What the end of a request means. The inspector gives only its words, and whether the page called it off.
import { CALLED_OFF } from '../../../protocol/called-off';

interface Failure {
  errorText: string;
  canceled?: boolean;
}

const CANCELLED = 'Load request cancelled';
/** It has become a download, or had no page to show. */
const INTERRUPTED = 'Frame load interrupted';
const DROPPED = 'Operation was cancelled';

/** Whether the host shows its error page, for a top page that ends so. */
export const bringsErrorPage = ({ errorText, canceled }: Failure): boolean =>
  errorText ? errorText !== CANCELLED && errorText !== INTERRUPTED : !canceled;

/** The error that the driver is told. */
export function errorOf(
  failure: Failure,
  { isTopPage, isOffline }: { isTopPage: boolean; isOffline: boolean },
): string {
  const { errorText, canceled } = failure;
  // A redirect to a restricted port is marked as called off too.
  const isCalledOff = canceled && !(isTopPage && bringsErrorPage(failure));
  if (isCalledOff || errorText === INTERRUPTED) return CALLED_OFF;
  if (errorText === DROPPED) return 'WebKit dropped the connection, as for a bad certificate';
  const blocked = isOffline ? 'the user is offline' : 'a route blocked it';
  return errorText.replace('Blocked by Web Inspector', blocked);
}
