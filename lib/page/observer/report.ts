import type { Cause, Claim, Work, WorkQuestion, WorkReport } from '../../bridge/work';
import { forEachHeardAnimation } from './animations';
import { bare, now } from './built-ins';
import type { Lineage } from './lineage';
import { latestWindowMessage } from './messages';
import { openWork, type OpenWork } from './open-work';
import { claims, type OwnClaim } from './requests';

function causeOf({ site: _, ticker: __, ...cause }: Lineage): Cause {
  return bare(cause);
}

/** The page may have its own way of writing stacks, which may throw. */
function stackOf({ site }: Lineage): string | undefined {
  try {
    return typeof site?.stack === 'string' ? site.stack : undefined;
  } catch {
    return undefined;
  }
}

export function report({ afterSerial, claimsWithin, withStacks }: WorkQuestion): WorkReport {
  const work: Work[] = bare([]);
  const add = (open: OpenWork): void => {
    const { id, kind, name, startedAt, url, delay, answeredAt, lineage } = open;
    if (lineage.serial <= (afterSerial ?? -1) || open.isEndless?.()) return;
    work[work.length] = bare({
      id,
      kind,
      name,
      startedAt,
      url,
      delay,
      answeredAt,
      cause: causeOf(lineage),
      isPaused: open.isPaused?.(),
      stack: withStacks ? stackOf(lineage) : undefined,
    });
  };
  openWork.forEach(add);
  if (afterSerial === undefined) forEachHeardAnimation(add);

  const recent: Claim[] = bare([]);
  const since = now() - (claimsWithin ?? -Infinity);
  for (let index = 0; index < claims.length; index++) {
    const { url, startedAt, lineage, isEndObserved } = claims[index] as OwnClaim;
    if (startedAt >= since)
      recent[recent.length] = bare({ url, startedAt, isEndObserved, cause: causeOf(lineage) });
  }
  return bare({ now: now(), work, claims: recent, messagedAt: latestWindowMessage() });
}
