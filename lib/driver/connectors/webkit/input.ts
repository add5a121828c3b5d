import { BidiError, type ParamsOf } from '../../protocol/bidi';
import type { Host } from './processes/host';
import type { WebDriver } from './processes/webdriver';
import type { Tab } from './tabs/tab';

type Source = ParamsOf<'input.performActions'>['actions'][number];
type Action = Source['actions'][number];

const DoubleClickTime = { none: 0, persons: 400, any: 60_000 };

const isPress = ({ type }: Action): boolean => type === 'pointerDown';

/** Sends all the input of one host's tabs, through a driver that has one mouse and one keyboard. */
export class Input {
  private queue: Promise<unknown> = Promise.resolve();
  private current: Tab | undefined;
  private readonly handles = new WeakMap<Tab, string>();
  private readonly positions = new WeakMap<Tab, Action>();
  /** The keys and buttons that are down, all of them in the current tab. */
  private readonly held = new Set<string | number>();
  private isMouseHere = false;
  private turns = 0;
  private doubleClickTime: number | undefined;
  /** The handle of the view that the session began with. */
  private spare = '';

  constructor(
    private readonly driver: WebDriver,
    private readonly host: Host,
    /** Whether a person may click too. */
    private readonly isShown: boolean,
  ) {}

  async start(): Promise<void> {
    this.spare = await this.driver.send<string>('GET', '/window');
  }

  perform(tab: Tab, sources: Source[]): Promise<void> {
    const done = this.queue.then(async () => {
      await this.turnTo(tab);
      for (const source of sources) await this.performFrom(tab, source);
    });
    this.queue = done.catch(() => {});
    return done;
  }

  private async performFrom(tab: Tab, source: Source): Promise<void> {
    const actions = source.actions.map((action: Action) =>
      'x' in action ? { ...action, x: Math.floor(action.x), y: Math.floor(action.y) } : action,
    );
    for (const action of actions) {
      const name = 'button' in action ? action.button : 'value' in action && action.value;
      if (name !== false && action.type.endsWith('Down')) this.held.add(name);
      else if (name !== false) this.held.delete(name);
    }
    // The browser takes a wheel's earlier turn off its next one, so each turn gets a wheel of its own.
    if (source.type === 'wheel')
      return this.send(tab, { ...source, id: `wheel-${++this.turns}` }, actions);
    if (source.type !== 'pointer') return this.send(tab, source, actions);
    const last = this.positions.get(tab) ?? { type: 'pointerMove', x: 0, y: 0 };
    if (!this.isMouseHere && actions[0]?.type !== 'pointerMove') actions.unshift(last);
    this.positions.set(tab, actions.findLast(({ type }) => type === 'pointerMove') ?? last);
    this.isMouseHere = true;
    return this.sendClicks(tab, source, actions);
  }

  /** Clicks add up only within one command, and never with those of an earlier one. */
  private async sendClicks(tab: Tab, source: Source, actions: Action[]): Promise<void> {
    const [first, second] = actions.flatMap((action, at) => (isPress(action) ? at : []));
    const usual = this.isShown ? DoubleClickTime.persons : DoubleClickTime.none;
    try {
      if (first !== undefined) await this.setDoubleClickTime(DoubleClickTime.none);
      await this.send(tab, source, actions.slice(0, second));
      if (second === undefined) return;
      await this.setDoubleClickTime(DoubleClickTime.any);
      await this.send(tab, source, actions.slice(second));
    } finally {
      await this.setDoubleClickTime(usual);
    }
  }

  private async setDoubleClickTime(time: number): Promise<void> {
    if (time === this.doubleClickTime) return;
    this.doubleClickTime = time;
    await this.host.send('setDoubleClickTime', { time });
  }

  private async send(tab: Tab, source: Source, actions: Action[]): Promise<void> {
    for (;;) {
      await tab.dialog?.closed;
      try {
        return void (await this.driver.send('POST', '/actions', {
          actions: [{ ...source, actions }],
        }));
      } catch (error) {
        // Nothing was sent, and the dialog is being answered.
        if (error instanceof BidiError && error.code === 'unexpected alert open' && !tab.isClosed)
          continue;
        this.held.add('unknown');
        this.current = undefined;
        throw error;
      }
    }
  }

  private async turnTo(tab: Tab): Promise<void> {
    if (this.current === tab) return;
    if (this.held.size > 0 && this.current && !this.current.isClosed) {
      throw new BidiError(
        'invalid argument',
        'WebKit has one mouse and one keyboard, and a key or a button is being held in another tab',
      );
    }
    this.current = undefined;
    this.isMouseHere = false;
    if (this.held.size > 0) {
      await this.driver.send('POST', '/window', { handle: this.spare });
      await this.driver.send('DELETE', '/actions');
      this.held.clear();
    }
    await this.driver.send('POST', '/window', { handle: await this.handleOf(tab) });
    this.current = tab;
  }

  /** The driver has names of its own for the views. It tells one when it is given that view as a new window. */
  private async handleOf(tab: Tab): Promise<string> {
    if (!this.handles.has(tab)) {
      await Promise.all([
        this.host.send('offer', { tab: tab.view }),
        this.driver.send('POST', '/window', { handle: this.spare }),
      ]);
      const { handle } = await this.driver.send<{ handle: string }>('POST', '/window/new', {});
      this.handles.set(tab, handle);
    }
    return this.handles.get(tab) as string;
  }
}
