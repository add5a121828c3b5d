import { valueOf, WebKit2, type Challenge, type DataManager, type View } from './gi';
import type { PreloadScript, UserSettings } from './messages';

/** No server can listen on this port. */
const DEAD_PROXY = 'http://127.0.0.1:0';

const DEFAULT_PORT = /^(http:.+):80$|^(https:.+):443$/;

function toUserScript({ source, world }: PreloadScript): unknown {
  const frames = valueOf('UserContentInjectedFrames', 'ALL_FRAMES');
  const time = valueOf('UserScriptInjectionTime', 'START');
  return world
    ? WebKit2.UserScript.new_for_world(source, frames, time, world, null, null)
    : WebKit2.UserScript.new(source, frames, time, null, null);
}

/** What the tabs of one user share. */
export class User {
  readonly content = new WebKit2.UserContentManager();
  readonly preferences = new WebKit2.Settings({
    enable_developer_extras: true,
    javascript_can_open_windows_automatically: true,
    // A page that comes back from this cache would bring no new script context.
    enable_page_cache: false,
  });
  /** Its first view. A later one shares the cookies and the storage by being related to this. */
  anchor: View | undefined;
  private applied: Partial<UserSettings> = {};

  constructor(
    readonly id: string,
    public settings: UserSettings,
    private readonly acceptsInsecureCerts = false,
  ) {}

  get data(): DataManager {
    if (!this.anchor) throw new Error('the user has no tab');
    return this.anchor.get_website_data_manager();
  }

  /** At once, since WebKit calls an open challenge off when it hears that the load has begun, which may be later. */
  answer(challenge: Challenge): void {
    const { credentials } = this.settings;
    const origin = challenge.get_security_origin().to_string().replace(DEFAULT_PORT, '$1$2');
    // A second challenge means that they were wrong.
    if (credentials?.origin !== origin || challenge.is_for_proxy() || challenge.is_retry())
      return challenge.authenticate(null);
    const forSession = valueOf('CredentialPersistence', 'FOR_SESSION');
    challenge.authenticate(
      WebKit2.Credential.new(credentials.username, credentials.password, forSession),
    );
  }

  apply(): void {
    if (!this.anchor) return;
    const { settings, applied, data } = this;
    this.applied = settings;
    this.content.remove_all_scripts();
    for (const script of settings.scripts) this.content.add_script(toUserScript(script));
    if (settings.userAgent !== applied.userAgent)
      this.preferences.set_user_agent(settings.userAgent ?? null);
    data.get_cookie_manager().set_accept_policy(valueOf('CookieAcceptPolicy', 'ALWAYS'));
    data.set_tls_errors_policy(
      valueOf('TLSErrorsPolicy', this.acceptsInsecureCerts ? 'IGNORE' : 'FAIL'),
    );
    if (settings.isOffline === !!applied.isOffline) return;
    // This also cuts off what the inspector never sees, such as a service worker.
    data.set_network_proxy_settings(
      valueOf('NetworkProxyMode', settings.isOffline ? 'CUSTOM' : 'DEFAULT'),
      settings.isOffline ? WebKit2.NetworkProxySettings.new(DEAD_PROXY, null) : null,
    );
  }
}
