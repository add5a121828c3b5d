import type { UserSettings } from '../../bridge/calls';
import type { RunningBrowser } from '../model/browser';
import type { User } from '../model/user';
import { closeUser } from './close-user';
import { openUser } from './open-user';

/** Opens the next user while the test before it runs. It is as fresh as any: nothing has used it. */
export class SpareUser {
  private spare: { key: string; user: Promise<User> } | undefined;
  private lastKey: string | undefined;

  constructor(private readonly browser: RunningBrowser) {}

  async take(settings: UserSettings): Promise<User> {
    // A new window must not take the focus or come into sight.
    const { traits, isHeaded } = this.browser;
    if (settings.state || settings.shake || traits.hasOneFocus || isHeaded)
      return openUser(this.browser, settings);
    const key = JSON.stringify(settings);
    const { spare } = this;
    const fits = spare?.key === key;
    if (fits) this.spare = undefined;
    const prepared = fits ? await spare.user.catch(() => undefined) : undefined;
    // Its tab may have crashed while it waited.
    const user =
      prepared && !prepared.tabs[0]?.closed ? prepared : await openUser(this.browser, settings);
    // Only a second user of one kind suggests that there will be a third.
    if (key === this.lastKey) this.prepareAfterLoad(user, key, structuredClone(settings));
    this.lastKey = key;
    return user;
  }

  /** Loading a page keeps every core busy. The actions after it leave time to spare. */
  private prepareAfterLoad({ tabs: [tab] }: User, key: string, settings: UserSettings): void {
    const stopListening = tab?.changes.listen(() => {
      if (tab.top.url === 'about:blank' || tab.top.loadingSince !== undefined) return;
      stopListening?.();
      this.prepare(key, settings);
    });
  }

  private prepare(key: string, settings: UserSettings): void {
    if (this.spare?.key === key) return;
    this.spare?.user.then(closeUser).catch(() => {});
    this.spare = { key, user: openUser(this.browser, settings) };
    this.spare.user.catch(() => {});
  }
}
