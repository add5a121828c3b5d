import type { UserSettings } from '../../bridge/calls';
import type { RunningBrowser } from '../model/browser';
import type { User } from '../model/user';
import { restoreState } from '../storage/saved-state';
import { closeUser } from './close-user';
import { Recycler } from './recycler';
import { SpareUser } from './spare-user';

/** Where one browser's users come from and go: a wiped tab if there is one, or a fresh context. */
export class UserSupply {
  private readonly recycler = new Recycler();
  private readonly spare: SpareUser;

  constructor(browser: RunningBrowser) {
    this.spare = new SpareUser(browser);
  }

  async take(settings: UserSettings): Promise<User> {
    const recycled = await this.recycler.take(settings);
    // The state is put in afterwards, so that a spare user suits any. Going offline must come after it.
    const { state, ...stateless } = settings;
    const user = recycled ?? (await this.spare.take(settings.offline ? settings : stateless));
    user.settings = settings;
    try {
      if (state && !settings.offline) await restoreState(user, state);
      if (settings.cache === 'static') await (await import('./share-cache.js')).shareCache(user);
      // Only now, since a spare user is opened long before its test.
      if (settings.clock !== undefined)
        await (await import('./clock.js')).startClock(user, settings.clock);
      return user;
    } catch (error) {
      closeUser(user).catch(() => {});
      throw error;
    }
  }

  async giveBack(user: User): Promise<void> {
    if (!this.recycler.offer(user)) await closeUser(user);
  }
}
