import { formatDuration } from '../../base/text/format-duration';
import { firstDifferentRequest, firstDifferentStep, type Difference } from '../first-difference';
import { outcomeOf } from '../request-outcome';
import type { Step, Try, UserRequest } from '../results';
import { element } from './element';

type Side = 'failed' | 'passed';

const HEADINGS = { failed: 'The try that failed', passed: 'The try that passed' };

function listOf(label: string, items: HTMLElement[], marked: number | undefined): HTMLElement {
  const list = element('ol', { tabindex: '0', 'aria-label': label }, ...items);
  const item = items[marked ?? -1];
  item?.classList.add('differs');
  item?.append(element('b', {}, 'first difference'));
  if (item) requestAnimationFrame(() => (list.scrollTop = item.offsetTop - list.clientHeight / 2));
  return items.length > 0 ? list : element('p', { class: 'soft' }, 'None.');
}

function sideBySide<Item>(
  what: 'step' | 'request',
  lists: Record<Side, Item[]>,
  difference: Difference | undefined,
  describe: (item: Item) => [text: string, note: string],
): HTMLElement | false {
  const first = lists.failed[difference?.failed ?? -1] ?? lists.passed[difference?.passed ?? -1];
  const verdict = first
    ? `The first ${what} that differs is ${describe(first)[0]}: ${difference?.how}.`
    : `No ${what} differs.`;
  const columns = (['failed', 'passed'] as const).map((side) => {
    const items = lists[side]
      .map(describe)
      .map(([text, note]) =>
        element('li', {}, text, ' ', element('span', { class: 'soft' }, note)),
      );
    return element(
      'div',
      { class: side },
      element('h4', {}, HEADINGS[side]),
      listOf(`${HEADINGS[side]}: ${what}s`, items, difference?.[side]),
    );
  });
  return (
    lists.failed.length + lists.passed.length > 0 &&
    element('div', { class: `tries of-${what}s` }, element('p', {}, verdict), ...columns)
  );
}

/** A flaky test's last failed try, beside the one that passed. */
export function triesView(failed: Try, passed: Try): HTMLElement[] {
  const hasSeveralUsers =
    new Set([...failed.steps, ...passed.steps].map(({ user }) => user)).size > 1;
  const by = (user: string): string => (hasSeveralUsers ? ` as ${user}` : '');
  const describeStep = ({ user, title, duration, failed }: Step): [string, string] => [
    title + by(user),
    `${failed ? 'failed after ' : ''}${formatDuration(duration)}`,
  ];
  const describeRequest = (request: UserRequest): [string, string] => [
    `${request.method} ${request.url}${by(request.user)}`,
    outcomeOf(request),
  ];
  const requests = failed.requests &&
    passed.requests && { failed: failed.requests, passed: passed.requests };
  return [
    sideBySide(
      'step',
      { failed: failed.steps, passed: passed.steps },
      firstDifferentStep(failed.steps, passed.steps),
      describeStep,
    ),
    !!requests &&
      sideBySide(
        'request',
        requests,
        firstDifferentRequest(requests.failed, requests.passed),
        describeRequest,
      ),
  ].filter((view) => !!view);
}
