import { resolve } from 'node:path';
import { displayPath } from '../../base/files/display-path';
import { messageOf } from '../../base/message-of';
import { readText } from '../../base/files/read-text';
import { isRecord } from '../../base/shape';
import type { UserSettings } from '../../bridge/calls';
import type { SavedState } from '../../bridge/records';
import { toRoutePattern } from '../browser/route-pattern';
import { toInstant } from '../clock-time';
import { keepSecretsIn } from './keep-secrets';
import { host } from '../host';
import { mergeContextOptions, type ContextOptions } from '../options';
import { callDriver, tellDriver } from './driver';
import { routing } from './routing';

function isSavedState(state: unknown): state is SavedState {
  if (!isRecord(state)) return false;
  const { version, cookies, localStorage, sessionStorage = {}, indexedDB = {} } = state;
  return (
    (version === 1 || version === 2) &&
    Array.isArray(cookies) &&
    [localStorage, sessionStorage, indexedDB].every(isRecord)
  );
}

function loadState(option: ContextOptions['state']): SavedState | undefined {
  const given = typeof option === 'function' ? option() : option;
  if (given === undefined) return undefined;
  const source = typeof given === 'string' ? displayPath(resolve(given)) : 'The state option';
  let state: unknown = given;
  try {
    if (typeof given === 'string') state = JSON.parse(readText(given));
  } catch (error) {
    throw new Error(`The saved state ${source} cannot be read: ${messageOf(error)}`, {
      cause: error,
    });
  }
  if (isRecord(state) && typeof state.version === 'number' && state.version > 2) {
    throw new Error(
      `${source} is a saved state of version ${state.version}, which needs a newer Specford.`,
    );
  }
  if (!isSavedState(state)) {
    throw new Error(
      `${source} is not a state from context.saveState(), or needs a newer Specford.`,
    );
  }
  return state;
}

function settingsFor(options: ContextOptions): UserSettings {
  const { state, httpCredentials, clock, device, ...rest } = mergeContextOptions(
    host.settings,
    options,
  );
  const { timers, ignore = [] } = host.settings.idle ?? {};
  const settings: UserSettings = {
    ...rest,
    ...(host.flags.slow ? { animations: 'real' as const } : {}),
    ...(device && { isMobile: true }),
    state: loadState(state),
    clock: clock === undefined ? undefined : toInstant(clock, rest.timezone),
    idle: { timers, ignore: [ignore].flat().map(toRoutePattern) },
    recycle: host.settings.recycle ?? true,
    shake: host.flags.shake,
    pagesFolder: host.audit?.pagesFolder,
  };
  keepSecretsIn(rest.headers);
  if (!httpCredentials) return settings;
  host.keepSecret(httpCredentials.password);
  const origin = URL.parse(httpCredentials.origin ?? host.settings.baseUrl ?? '')?.origin;
  return { ...settings, httpCredentials: { ...httpCredentials, origin } };
}

/** The test thread's view of one simulated user. The browser hears of it at its first use, and again after each reset. */
export class UserHandle {
  /** By the number that the driver knows them by. */
  static readonly open = new Map<number, UserHandle>();
  private static lastId = 0;
  id: number | undefined;
  resets = 0;

  constructor(
    readonly name: string,
    /** False for a feature's own context, which messages need not name. */
    readonly isExtra: boolean,
    private readonly options: ContextOptions,
    /** The feature that this user lives as long as. */
    readonly owner: object,
  ) {}

  static closeAll(owner?: object): void {
    for (const user of [...UserHandle.open.values()])
      if (!owner || user.owner === owner) user.close();
  }

  get timezone(): string | undefined {
    return this.options.timezone ?? host.settings.timezone;
  }

  ensureOpen(): number {
    if (this.id !== undefined) return this.id;
    const settings = settingsFor(this.options);
    this.id = ++UserHandle.lastId;
    UserHandle.open.set(this.id, this);
    tellDriver('openUser', { user: this.id, name: this.name, settings });
    return this.id;
  }

  close(): void {
    if (this.id === undefined) return;
    callDriver('closeUser', { user: this.id });
    UserHandle.open.delete(this.id);
    routing.forgetUser(this.id);
    this.id = undefined;
    this.resets++;
  }
}
