import type { Tab } from './tab';
import type { User } from './user';

/** A user that the test thread has opened. */
export interface OpenUser {
  user: User;
  /** What the tests call it. */
  name: string;
  /** The tab of its latest call. */
  latestTab?: Tab;
}
