import { BidiError } from '../../protocol/bidi';
import type { HostSettings, PreloadScript } from './host/messages';
import { Instance, type Launch } from './instance';
import type { Frame } from './tabs/frame';
import type { Exchange } from './tabs/requests';
import type { Tab } from './tabs/tab';
import type { User } from './user';

const PLAIN = JSON.stringify({});

/** All that the driver takes for one browser. */
export class WebKit {
  readonly users = new Map<string, User>();
  /** The preload scripts of every user. */
  readonly scripts = new Map<string, PreloadScript>();
  /** Whether the driver wants a say in each request. */
  isPausing = false;
  emit: (method: string, params: object) => void = () => {};
  onCrash: (context: string, reason?: string) => void = () => {};
  onLost: () => void = () => {};
  /** By their settings. */
  private readonly instances = new Map<string, Promise<Instance>>();

  constructor(private readonly launch: Launch) {}

  get tabs(): Tab[] {
    return [...this.users.values()].flatMap(({ tabs }) => tabs);
  }

  instanceFor(settings: HostSettings): Promise<Instance> {
    const key = JSON.stringify(settings);
    const running = this.instances.get(key);
    if (running) return running;
    this.endUnused();
    const starting = Instance.start(this, this.launch, settings);
    this.instances.set(key, starting);
    starting.then(
      ({ ended }) => ended.then(() => this.instances.get(key) === starting && this.onLost()),
      () => this.instances.delete(key),
    );
    return starting;
  }

  user(id: string | undefined): User {
    const user = this.users.get(id ?? '');
    if (!user) throw new BidiError('no such user context', 'the user has been closed');
    return user;
  }

  frame(id: string | undefined): Frame {
    const tab = this.tabs.find((one) => one.id === id?.split('/')[0]);
    const frame = tab?.frames.all.find((one) => one.id === id);
    if (!frame) throw new BidiError('no such frame', 'the frame has gone');
    return frame;
  }

  exchange(id: string): Exchange {
    const exchange = this.frame(id.split('/')[0]).tab.requests.all.get(id);
    if (!exchange) throw new BidiError('no such request', 'the request is not known');
    return exchange;
  }

  async end(): Promise<void> {
    await Promise.all([...this.instances.keys()].map((key) => this.endInstance(key)));
  }

  /** One with settings of its own is kept only until another is needed. */
  private endUnused(): void {
    const used = Array.from(this.users.values(), ({ hostSettings }) =>
      JSON.stringify(hostSettings),
    );
    for (const key of this.instances.keys())
      if (key !== PLAIN && !used.includes(key)) void this.endInstance(key);
  }

  private async endInstance(key: string): Promise<void> {
    const starting = this.instances.get(key);
    this.instances.delete(key);
    await starting?.then((instance) => instance.end(), Boolean);
  }
}
