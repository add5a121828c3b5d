import { formatDuration } from '../../base/text/format-duration';
import type { Step } from '../results';
import { element } from './element';
import { picture } from './picture';

export type ColourOf = (user: string) => string;

const indentFor = (depth: number): string => `padding-left: ${depth * 16}px`;

/** A row for each `context.step` that begins with this step. */
function groupRows({ groups = [] }: Step, before: Step | undefined): HTMLElement[] {
  return groups.flatMap(({ id, title }, depth) =>
    id === before?.groups?.[depth]?.id
      ? []
      : element(
          'tr',
          { class: 'group' },
          element('td', {}),
          element('td', {}),
          element('td', { colspan: '3', class: 'what', style: indentFor(depth) }, title),
        ),
  );
}

function stepRow(step: Step, start: number, colourOf: ColourOf): HTMLElement {
  const { user, title, source, startedAt, duration, failed, screenshot, groups = [] } = step;
  return element(
    'tr',
    { class: `step ${failed ? 'failed' : ''}`, tabindex: '-1' },
    element('td', { class: 'number soft' }, formatDuration(startedAt - start)),
    element('td', {}, element('div', { class: `user ${colourOf(user)}` }, user)),
    element(
      'td',
      { class: 'what', style: indentFor(groups.length) },
      title,
      source && element('code', {}, `${source.file}:${source.line}  ${source.text ?? ''}`),
    ),
    element('td', { class: 'number' }, formatDuration(duration)),
    element('td', {}, picture(screenshot, `After: ${title}`)),
  );
}

export interface StepsView {
  /** A lane for each user, on one time axis. */
  timeline: HTMLElement;
  table: HTMLElement;
  /** Shows which step is chosen. */
  mark(index: number): void;
  focus(index: number): void;
}

/** `onChoose` is told of a step that is clicked, in the timeline or the table. */
export function stepsView(
  steps: Step[],
  colourOf: ColourOf,
  onChoose?: (index: number) => void,
): StepsView {
  const start = steps.reduce((earliest, { startedAt }) => Math.min(earliest, startedAt), Infinity);
  const span = steps.reduce(
    (latest, { startedAt, duration }) => Math.max(latest, startedAt + duration - start),
    1,
  );
  const rows = new Map(
    steps
      .toSorted((a, b) => a.startedAt - b.startedAt)
      .map((step) => [step, stepRow(step, start, colourOf)]),
  );
  const bars = new Map<Step, HTMLElement>();
  for (const [step, row] of rows) row.onclick = () => onChoose?.(steps.indexOf(step));
  const timeline = element('div', { class: 'timeline' });
  for (const user of new Set(steps.map((step) => step.user))) {
    const lane = element('div', {
      class: `lane ${colourOf(user)}`,
      role: 'group',
      'aria-label': user,
    });
    for (const step of steps.filter((candidate) => candidate.user === user)) {
      const bar = element('button', {
        class: step.failed ? 'failed' : '',
        tabindex: '-1',
        title: `${step.title} (${formatDuration(step.duration)})`,
      });
      bar.style.left = `min(${(100 * (step.startedAt - start)) / span}%, 100% - 4px)`;
      bar.style.width = `${(100 * step.duration) / span}%`;
      bar.onclick = () => (rows.get(step)?.focus(), rows.get(step)?.click());
      bars.set(step, bar);
      lane.append(bar);
    }
    timeline.append(element('div', { class: `user ${colourOf(user)}` }, user), lane);
  }
  const ticks = [0, span / 2, span].map((time) => element('span', {}, formatDuration(time)));
  timeline.append(element('div', { class: 'axis soft' }, ...ticks));
  const headings = ['At', 'User', 'Step', 'Took', 'Picture'].map((heading) =>
    element(
      'th',
      { class: /At|Took/.test(heading) ? 'number' : '' },
      element('span', { class: heading === 'Picture' ? 'unseen' : '' }, heading),
    ),
  );
  const table = element(
    'table',
    {},
    element('thead', {}, element('tr', {}, ...headings)),
    element(
      'tbody',
      {},
      ...[...rows].flatMap(([step, row], at, all) => [...groupRows(step, all[at - 1]?.[0]), row]),
    ),
  );
  const scroller = element(
    'div',
    { class: 'steps', tabindex: '0', role: 'group', 'aria-label': 'Steps' },
    table,
  );
  return {
    timeline,
    table: scroller,
    mark(index) {
      for (const views of [rows, bars])
        for (const [step, view] of views) view.ariaCurrent = step === steps[index] ? 'step' : null;
      const { top, bottom } = (
        rows.get(steps[index] as Step) as HTMLElement
      ).getBoundingClientRect();
      const edge = scroller.getBoundingClientRect();
      scroller.scrollTop += Math.min(0, top - edge.top) + Math.max(0, bottom - edge.bottom);
    },
    focus: (index) => rows.get(steps[index] as Step)?.focus({ preventScroll: true }),
  };
}
