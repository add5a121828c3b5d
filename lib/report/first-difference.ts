import { outcomeOf } from './request-outcome';
import type { Step, UserRequest } from './results';

/** Where two tries first differ: an index into each one's list, or none where it has nothing to match. */
export interface Difference {
  failed?: number;
  passed?: number;
  how: string;
}

const within = (list: unknown[], index: number): number | undefined =>
  index < list.length ? index : undefined;

/** A title may hold a value that is new in each try, so a step is known by its line. */
const keyOfStep = ({ user, source, title }: Step): string =>
  `${user} ${source ? `${source.file}:${source.line} ${title.split(' ')[0]}` : title}`;

export function firstDifferentStep(failed: Step[], passed: Step[]): Difference | undefined {
  for (let index = 0; index < Math.max(failed.length, passed.length); index++) {
    const [one, other] = [failed[index], passed[index]];
    const isSame = one && other && keyOfStep(one) === keyOfStep(other);
    if (isSame && one.failed === other.failed) continue;
    const how = isSame
      ? 'it failed in one try only'
      : !one
        ? 'the failed try ended before it'
        : !other
          ? 'the try that passed ended before it'
          : 'the tries took different steps';
    return { failed: within(failed, index), passed: within(passed, index), how };
  }
  return undefined;
}

/** Without what is new in each try: a port, an id in the path, and the values of the query. */
function keyOfRequest({ user, method, url }: UserRequest): string {
  const {
    hostname = '',
    pathname = url,
    searchParams = new URLSearchParams(),
  } = URL.parse(url) ?? {};
  const path = pathname.replace(/(?<=\/)(\d+|(?=[\w-]*\d)[\w-]{8,})(?=\/|$)/g, '*');
  return [user, method, hostname, path, ...searchParams.keys()].join(' ');
}

/** "Not modified" only says that the browser had it already. */
const answerTo = (request: UserRequest): string => outcomeOf(request).replace('304', '200');

/** Requests go out side by side, so their order counts only if nothing else differs, and then only that of those which change something. */
export function firstDifferentRequest(
  failed: UserRequest[],
  passed: UserRequest[],
): Difference | undefined {
  const unmatched = passed.map((request): string | undefined => keyOfRequest(request));
  const twins = failed.map((request) => {
    const twin = unmatched.indexOf(keyOfRequest(request));
    if (twin >= 0) unmatched[twin] = undefined;
    return twin;
  });
  const missing = unmatched.findIndex((key) => key !== undefined);
  for (const [index, request] of failed.entries()) {
    const twin = twins[index] as number;
    const other = passed[twin];
    if (!other) return { failed: index, how: 'only the failed try made it' };
    if (answerTo(request) !== answerTo(other))
      return {
        failed: index,
        passed: twin,
        how: `it got ${outcomeOf(request)} in the failed try, and ${outcomeOf(other)} in the other`,
      };
  }
  if (missing >= 0) return { passed: missing, how: 'only the try that passed made it' };
  const changes = (index: number): boolean => failed[index]?.method !== 'GET';
  const early = twins.findIndex((twin, index) =>
    twins.some((later, at) => at > index && later < twin && (changes(index) || changes(at))),
  );
  return early < 0
    ? undefined
    : { failed: early, passed: twins[early], how: 'it went out earlier in the failed try' };
}
