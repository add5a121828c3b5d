import type { RecordedAction, ActionReport, RecorderEvent } from '../../bridge/recorder';

/** A recorded action, with what it led to. */
export interface RecordedStep {
  id: string;
  user: number;
  tab: number;
  recorded: RecordedAction;
  isSecret?: boolean;
  /** The tab that it opened. */
  popup?: number;
  download?: string;
  dialogs: { message: string; answer?: boolean | string }[];
  /** The address that it was done at, and the one that it led to. */
  move?: { from: string; to: string };
}

const isTab = ({ recorded }: RecordedStep): boolean =>
  recorded.method === 'pressKeys' && /^(Shift\+)?Tab$/.test(recorded.args.keys.join('+'));

const hasOutcome = (step: RecordedStep): boolean =>
  step.popup !== undefined || step.download !== undefined || step.dialogs.length > 0 || !!step.move;

/** The steps so far, as the pages report, correct and withdraw them. */
export class Recording {
  steps: RecordedStep[] = [];
  private readonly undone = new Set<string>();

  hear(event: RecorderEvent): void {
    if (event.is === 'recorded') return this.put(event);
    if (event.is === 'withdrawal')
      return void (this.steps = this.steps.filter(
        (step) => step.id !== event.id || hasOutcome(step),
      ));
    const cause = this.steps.findLast(
      ({ user, recorded }) => user === event.user && recorded.method !== 'expect',
    );
    if (!cause) return;
    const isInput = cause.recorded.method === 'act' || cause.recorded.method === 'pressKeys';
    if (event.is === 'dialog') cause.dialogs.push(event);
    else if (event.is === 'popup' && isInput) cause.popup ??= event.tab;
    else if (event.is === 'download' && isInput) cause.download ??= event.name;
    else if (event.is === 'address' && isInput && cause.tab === event.tab) {
      // An assertion that was recorded after the action was made at the old address, so the move is left out.
      const isLatest = cause === this.steps.findLast(({ user }) => user === event.user);
      if (isLatest) cause.move = { from: cause.move?.from ?? event.from, to: event.to };
    }
  }

  /** Gives whether there was a step to drop. A user's first visit stays, since all else needs it. */
  undo(): boolean {
    const last = this.steps.findLast(
      (step) => step !== this.steps.find(({ user }) => user === step.user),
    );
    if (last) this.undone.add(last.id);
    this.steps = this.steps.filter((step) => step !== last);
    return !!last;
  }

  private put({
    id,
    recorded,
    user,
    tab,
    isSecret,
    replaces = [],
  }: ActionReport & RecorderEvent): void {
    const hasPage = recorded.method === 'visit' || this.steps.some((step) => step.user === user);
    if (this.undone.has(id) || !hasPage) return;
    const replaced = this.steps.filter((step) => step.id === id || replaces.includes(step.id));
    const last = replaced.at(-1);
    const step: RecordedStep = Object.assign({}, ...replaced, {
      id,
      user,
      tab,
      recorded,
      isSecret,
      dialogs: replaced.flatMap(({ dialogs }) => dialogs),
    }) as RecordedStep;
    this.steps = last
      ? this.steps.flatMap((one) => (one === last ? step : replaced.includes(one) ? [] : one))
      : [...this.steps, step];
    if (recorded.method !== 'act') return;
    // An action finds its own element, so the Tabs that led there are no part of the test.
    for (let at = this.steps.indexOf(step) - 1; at >= 0; at--) {
      const before = this.steps[at] as RecordedStep;
      if (before.user !== user || !isTab(before) || hasOutcome(before)) break;
      this.steps.splice(at, 1);
    }
  }
}
