import { randomUUID } from 'node:crypto';
import { BidiError } from '../../protocol/bidi';
import type { WebDriver } from './processes/webdriver';
import type { Tab } from './tabs/tab';

/** Matches the driver's names for the views with their tabs. */
export class Handles {
  private readonly byTab = new WeakMap<Tab, string>();
  private readonly taken = new Set<string>();

  constructor(private readonly driver: WebDriver) {}

  async takeFirst(): Promise<string> {
    const handle = await this.driver.send<string>('GET', '/window');
    this.taken.add(handle);
    return handle;
  }

  /** Gives the handles that it could not choose between. */
  async takeIfAlone(tab: Tab): Promise<string[]> {
    if (this.byTab.has(tab)) return [];
    const all = await this.driver.send<string[]>('GET', '/window/handles');
    const [first, ...others] = all.filter((handle) => !this.taken.has(handle));
    if (!first || tab.isClosed) throw new BidiError('no such frame', 'the tab was closed');
    if (others.length > 0) return [first, ...others];
    this.take(tab, first);
    return [];
  }

  /** May leave the driver in any window. */
  async of(tab: Tab): Promise<string> {
    while (!this.byTab.has(tab)) {
      for (const handle of await this.takeIfAlone(tab))
        if (!this.byTab.has(tab) && (await this.isOf(tab, handle).catch(() => false)))
          this.take(tab, handle);
    }
    return this.byTab.get(tab) as string;
  }

  /** The tab listens for an event of a name that nobody knows, and the driver sends it. */
  private async isOf(tab: Tab, handle: string): Promise<boolean> {
    const name = JSON.stringify(randomUUID());
    const sandbox = await tab.frames.top.realm(true);
    await sandbox.evaluate(
      `addEventListener(${name}, (event) => event.preventDefault(), { once: true })`,
    );
    await this.driver.send('POST', '/window', { handle });
    const script = `return !dispatchEvent(new Event(${name}, { cancelable: true }))`;
    return this.driver.send('POST', '/execute/sync', { script, args: [] });
  }

  private take(tab: Tab, handle: string): void {
    this.taken.add(handle);
    this.byTab.set(tab, handle);
  }
}
