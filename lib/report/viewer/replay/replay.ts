import { CLEAN_UP, type TestResult } from '../../results';
import type { Trace, TraceStep } from '../../trace';
import { element } from '../element';
import { stepsView, type ColourOf } from '../steps';
import { Assets } from './assets';
import { logsView } from './logs';
import { Pane } from './pane';
import { selectorBox } from './selector-box';

type Side = 'before' | 'after';

/** The replay that the arrow keys work: the last that was opened or touched. */
let current: { view: HTMLElement; onKey(key: string): boolean } | undefined;

document.addEventListener('keydown', (event) => {
  const isTyping = (event.target as Element).matches?.('input, .logs ul, dialog, dialog *');
  if (isTyping || event.altKey || event.ctrlKey || event.metaKey || !current) return;
  const { top, bottom, height } = current.view.getBoundingClientRect();
  const isInView = height > 0 && current.view.checkVisibility() && top < innerHeight && bottom > 0;
  if (isInView && current.onKey(event.key)) event.preventDefault();
});

/** The trace's steps, with their screenshots, and one more for a failure that was no step's. */
function stepsOf(
  { steps, end, moments }: Trace,
  result: TestResult,
): (TraceStep & { screenshot?: string })[] {
  const keyOf = ({ startedAt, duration, user }: TraceStep): string =>
    `${startedAt} ${duration} ${user}`;
  const twins = [...(result.failedTry?.steps ?? []), ...result.steps];
  const pictures = new Map(twins.map((twin) => [keyOf(twin), twin.screenshot]));
  const pictured = steps.map((step) => ({ ...step, screenshot: pictures.get(keyOf(step)) }));
  // A clean-up comes after the failure, unless it is the failure.
  const last = steps.findLast(({ groups, failed }) => failed || groups?.[0]?.id !== CLEAN_UP.id);
  if (
    end === undefined ||
    last?.failed ||
    (result.state !== 'failed' && result.earlierErrors.length === 0)
  )
    return pictured;
  const user = last?.user ?? moments[end]?.[0]?.user ?? '';
  const startedAt = last ? last.startedAt + last.duration + 1 : result.startedAt;
  return [
    ...pictured,
    { user, title: 'the failure', startedAt, duration: 0, failed: true, after: end },
  ];
}

/** What was clicked is often gone afterwards. */
const usualSideOf = (step: TraceStep | undefined): Side =>
  step?.target?.point && !step.failed && /click|drag/.test(step.title) ? 'before' : 'after';

/** A test's steps, beside every user's page as it was at the one that is chosen. */
export function replayView(trace: Trace, result: TestResult, colourOf: ColourOf): HTMLElement {
  const steps = stepsOf(trace, result).toSorted((a, b) => a.startedAt - b.startedAt);
  const users = [...new Set(steps.map(({ user }) => user))];
  const everyone = new Set(
    Object.values(trace.moments).flatMap((all) => all.map(({ user }) => user)),
  );
  const assets = new Assets(trace.assets);
  const acting = users.filter((user) => everyone.has(user));
  const panes = [...new Set([...acting, ...everyone])].map(
    (user) => new Pane(user, colourOf(user), assets),
  );
  const logs = logsView(trace, panes.length > 1 ? colourOf : undefined);
  const box = selectorBox(panes);
  const source = element('pre', { class: 'source' });
  const list = stepsView(steps, colourOf, (index) => void choose(index));
  const sides = (['before', 'after'] as const).map((side) => {
    const button = element('button', {}, side === 'before' ? 'Before' : 'After');
    button.onclick = () => void choose(chosen.index, side);
    return { side, button };
  });
  const failed = steps.findLastIndex((step) => step.failed);
  const opening = failed >= 0 ? failed : steps.length - 1;
  let chosen = { index: opening, side: usualSideOf(steps[opening]) };

  function snapshotSetAt(index: number, side: Side): number | undefined {
    const own = side === 'after' ? steps[index]?.after : undefined;
    return (
      own ?? steps[index]?.before ?? (index > 0 ? snapshotSetAt(index - 1, 'after') : undefined)
    );
  }

  async function choose(index: number, side = usualSideOf(steps[index])): Promise<void> {
    const step = steps[index];
    if (!step) return;
    const choice = (chosen = { index, side });
    list.mark(index);
    for (const { side: own, button } of sides) button.ariaPressed = String(own === side);
    source.textContent = step.source
      ? `${step.source.file}:${step.source.line}  ${step.source.text ?? ''}`
      : step.title;
    logs.show(index > 0 ? step.startedAt : 0, steps[index + 1]?.startedAt ?? Infinity);
    const snapshots = trace.moments[snapshotSetAt(index, side) ?? -1] ?? [];
    view.ariaBusy = 'true';
    await Promise.all(
      panes.map((pane) => pane.show(snapshots.findLast(({ user }) => user === pane.user))),
    );
    if (choice !== chosen) return;
    for (const pane of panes) {
      pane.markTarget(step.target, side === 'before');
      pane.view.classList.toggle('acting', panes.length > 1 && pane.user === step.user);
    }
    box.update();
    view.ariaBusy = 'false';
  }

  function onKey(key: string): boolean {
    const { index, side } = chosen;
    const moves: Record<string, [number, Side?]> = {
      ArrowUp: [index - 1],
      ArrowDown: [index + 1],
      ArrowLeft: side === 'after' ? [index, 'before'] : [index - 1, 'after'],
      ArrowRight: side === 'before' ? [index, 'after'] : [index + 1, 'before'],
    };
    const move = moves[key];
    if (move) void choose(...move);
    if (move) list.focus(chosen.index);
    return !!move;
  }

  const stage = element(
    'div',
    { class: 'stage' },
    element('div', { class: 'tools' }, ...sides.map(({ button }) => button), box.field),
    box.findings,
    element('div', { class: 'panes' }, ...panes.map((pane) => pane.view)),
    source,
    logs.view,
  );
  const view = element('div', { class: 'replay' }, list.timeline, list.table, stage);
  const self = { view, onKey };
  view.onpointerdown = () => (current = self);
  view.addEventListener('focusin', () => (current = self));
  current = self;
  // A frame has no document until it is in the page. By then, a person may have chosen another step.
  requestAnimationFrame(() => void choose(chosen.index, chosen.side));
  return view;
}
