import { messageOf } from '../../base/message-of';
import { within } from '../../base/within';
import type { UserSettings } from '../../bridge/calls';
import { explain } from '../explain';
import type { User } from '../model/user';
import { closeUser } from './close-user';
import { whyNotWipeable, wipeUser } from './wipe-user';

/** Each holds a renderer, and few tests have more users than this. */
const MOST_KEPT = 3;
/** A page that takes longer to leave is busy, and a fresh context is quicker. */
const PATIENCE = 2000;

/** The state is put in afterwards. All else stays with the user context. */
const keyOf = (settings: UserSettings): string => JSON.stringify({ ...settings, state: undefined });

/** Keeps the tabs of users that have gone, wiped, for later users with the same options. */
export class Recycler {
  private readonly kept: { key: string; user: Promise<User | undefined> }[] = [];

  /** Takes the user off the caller's hands, if it is worth a try. */
  offer(user: User): boolean {
    const problem = whyNotWipeable(user);
    if (problem) {
      explain(`A context was not recycled: ${problem}.`);
      return false;
    }
    this.kept.push({ key: keyOf(user.settings), user: this.wipe(user) });
    if (this.kept.length > MOST_KEPT)
      this.kept
        .shift()
        ?.user.then((oldest) => oldest && closeUser(oldest))
        .catch(() => {});
    return true;
  }

  async take(settings: UserSettings): Promise<User | undefined> {
    const index = this.kept.findIndex(({ key }) => key === keyOf(settings));
    if (index < 0) return undefined;
    const user = await this.kept.splice(index, 1)[0]?.user;
    if (user && !user.tabs[0]?.closed) return user;
    // Its tab has crashed while it waited.
    if (user) closeUser(user).catch(() => {});
    return this.take(settings);
  }

  private async wipe(user: User): Promise<User | undefined> {
    const abandoned = new AbortController();
    try {
      const successor = await within(PATIENCE, wipeUser(user, abandoned.signal));
      if (!successor) throw new Error('its page did not leave in time');
      explain('A context was recycled.');
      return successor;
    } catch (error) {
      abandoned.abort();
      if (!user.browser.bidi.closed) explain(`A context was not recycled: ${messageOf(error)}.`);
      closeUser(user).catch(() => {});
      return undefined;
    }
  }
}
