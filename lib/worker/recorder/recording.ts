import type { Deed, DeedReport, Happening } from '../../bridge/recorder';

/** One thing that a person did, with what came of it. */
export interface RecordedStep {
  id: string;
  user: number;
  tab: number;
  deed: Deed;
  isSecret?: boolean;
  /** The tab that it opened. */
  popup?: number;
  download?: string;
  dialogs: { message: string; answer?: boolean | string }[];
  /** The address that it was done at, and the one that it led to. */
  move?: { from: string; to: string };
}

const isTab = ({ deed }: RecordedStep): boolean =>
  deed.method === 'pressKeys' && /^(Shift\+)?Tab$/.test(deed.args.keys.join('+'));

const hasOutcome = (step: RecordedStep): boolean =>
  step.popup !== undefined || step.download !== undefined || step.dialogs.length > 0 || !!step.move;

/** The steps so far, as the pages report, correct and withdraw them. */
export class Recording {
  steps: RecordedStep[] = [];
  private readonly undone = new Set<string>();

  hear(happening: Happening): void {
    if (happening.is === 'deed') return this.put(happening);
    if (happening.is === 'withdrawal')
      return void (this.steps = this.steps.filter(
        (step) => step.id !== happening.id || hasOutcome(step),
      ));
    const cause = this.steps.findLast(
      ({ user, deed }) => user === happening.user && deed.method !== 'expect',
    );
    if (!cause) return;
    const isInput = cause.deed.method === 'act' || cause.deed.method === 'pressKeys';
    if (happening.is === 'dialog') cause.dialogs.push(happening);
    else if (happening.is === 'popup' && isInput) cause.popup ??= happening.tab;
    else if (happening.is === 'download' && isInput) cause.download ??= happening.name;
    else if (happening.is === 'address' && isInput && cause.tab === happening.tab) {
      // What has been observed since was observed before this.
      const isLatest = cause === this.steps.findLast(({ user }) => user === happening.user);
      if (isLatest) cause.move = { from: cause.move?.from ?? happening.from, to: happening.to };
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

  private put({ id, deed, user, tab, isSecret, replaces = [] }: DeedReport & Happening): void {
    const hasPage = deed.method === 'visit' || this.steps.some((step) => step.user === user);
    if (this.undone.has(id) || !hasPage) return;
    const replaced = this.steps.filter((step) => step.id === id || replaces.includes(step.id));
    const last = replaced.at(-1);
    const step: RecordedStep = Object.assign({}, ...replaced, {
      id,
      user,
      tab,
      deed,
      isSecret,
      dialogs: replaced.flatMap(({ dialogs }) => dialogs),
    }) as RecordedStep;
    this.steps = last
      ? this.steps.flatMap((one) => (one === last ? step : replaced.includes(one) ? [] : one))
      : [...this.steps, step];
    if (deed.method !== 'act') return;
    // An action finds its own element, so the Tabs that led there are no part of the test.
    for (let at = this.steps.indexOf(step) - 1; at >= 0; at--) {
      const before = this.steps[at] as RecordedStep;
      if (before.user !== user || !isTab(before) || hasOutcome(before)) break;
      this.steps.splice(at, 1);
    }
  }
}
