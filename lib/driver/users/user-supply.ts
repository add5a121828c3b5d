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
    const user = await this.recycler.take(settings);
    if (!user) return this.spare.take(settings);
    user.settings = settings;
    try {
      if (settings.state) await restoreState(user, settings.state);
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
