// Joins the two accounts of a tab's work, the observers' and the browser's, on the driver's clock.
import type { Cause, Claim, Work, WorkReport } from '../../bridge/work';
import type { PlacedWork } from './awaited-work';
import type { TrackedRequest } from './request-tracker';
import { CLAIM_SLACK, DELIVERY, REACTION, ROUNDING } from './timings';

export type Place = Pick<PlacedWork, 'documentAt' | 'realm'>;

export interface PlacedReport {
  work: PlacedWork[];
  claims: (Claim & Place)[];
}

const unknownCause = (at: number): Cause => ({
  serial: 0,
  at,
  isLoad: false,
  isAfterInput: false,
  delayed: 0,
  longestDelay: 0,
  firstTimerAt: undefined,
  afterUrl: undefined,
});

/** Work that no observer has seen begin. */
export const unknownWork = (
  work: Pick<Work, 'kind' | 'name' | 'url' | 'startedAt'>,
  place: Place,
): PlacedWork => ({ ...work, ...place, cause: unknownCause(work.startedAt) });

/**
 * `receivedAt` is when the report came. The time that it was on its way makes all in it seem later,
 * and so likelier to be the action's.
 */
export function placeReport(report: WorkReport, receivedAt: number, place: Place): PlacedReport {
  const shift = receivedAt - report.now + ROUNDING;
  const shifted = (time?: number): number | undefined => (time === undefined ? time : time + shift);
  const placed = <T extends Work | Claim>(one: T): T => ({
    ...one,
    startedAt: one.startedAt + shift,
    cause: {
      ...one.cause,
      at: one.cause.at + shift,
      firstTimerAt: shifted(one.cause.firstTimerAt),
    },
  });
  const work: PlacedWork[] = report.work.map(({ answeredAt, ...rest }) =>
    placed({
      ...rest,
      ...place,
      answeredAt: shifted(answeredAt),
    }),
  );
  // Its sender may be getting an answer, and so begin more.
  if (report.now - (report.messagedAt ?? -Infinity) < DELIVERY)
    work.push(unknownWork({ kind: 'call', name: 'postMessage', startedAt: receivedAt }, place));
  return { work, claims: report.claims.map((claim) => placed({ ...claim, ...place })) };
}

/** Where each worker has reported its own work, a message to one matters only while it travels. */
export const withWorkersObserved = (work: PlacedWork[], now: number): PlacedWork[] =>
  work.filter(
    ({ kind, startedAt, answeredAt = 0 }) =>
      kind !== 'worker' || now - Math.max(startedAt, answeredAt) < DELIVERY,
  );

/** With no other tab to answer it, a broadcast matters only while it travels, by way of the browser. */
export const withNoOtherTab = (work: PlacedWork[], now: number): PlacedWork[] =>
  work.filter(({ kind, startedAt }) => kind !== 'broadcast' || now - startedAt < REACTION);

const withoutFragment = (url = ''): string => url.replace(/#.*/s, '');

/** The scripts that may have made a request. A poll and a click can ask for one address. */
export function claimsOf(
  { url, startedAt }: TrackedRequest,
  claims: PlacedReport['claims'],
): PlacedReport['claims'] {
  const address = withoutFragment(url);
  return claims.filter(
    (claim) =>
      Math.abs(claim.startedAt - startedAt) < CLAIM_SLACK && withoutFragment(claim.url) === address,
  );
}

/** What the browser's account adds: requests that no script made, or whose end no observer sees. */
export function workOfRequests(
  requests: TrackedRequest[],
  { work, claims }: PlacedReport,
  place: Place,
): PlacedWork[] {
  // An endpoint reports a request only once it has a connection, however long that takes.
  const observed = new Set(work.map(({ url }) => withoutFragment(url)));
  return requests.flatMap((request): PlacedWork | PlacedWork[] => {
    const { method: name, url, startedAt } = request;
    const own = { kind: 'request', name, url, startedAt } as const;
    const makers = claimsOf(request, claims);
    if (makers.length === 0)
      return observed.has(withoutFragment(url)) ? [] : unknownWork(own, place);
    return makers.flatMap(({ isEndObserved, ...claim }) =>
      isEndObserved ? [] : { ...claim, ...own },
    );
  });
}
