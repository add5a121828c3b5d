// The parts of GJS's libraries that the host uses. Its names are GNOME's.

export interface Emitter {
  connect(signal: string, handler: (...args: never[]) => unknown): number;
  disconnect(id: number): void;
  emit(signal: string, ...args: unknown[]): void;
}

type Finish = (source: unknown, result: unknown) => void;
type Make<T> = new (properties?: object) => T;

export interface Cookie {
  get_name(): string;
  get_value(): string;
  get_domain(): string;
  get_path(): string;
  get_http_only(): boolean;
  get_secure(): boolean;
  get_same_site_policy(): number;
  get_expires(): { to_unix(): number } | null;
  set_http_only(value: boolean): void;
  set_secure(value: boolean): void;
  set_same_site_policy(value: number): void;
  set_expires(value: unknown): void;
}

export interface CookieManager {
  set_accept_policy(policy: number): void;
  get_all_cookies(cancel: null, finish: Finish): void;
  get_cookies(uri: string, cancel: null, finish: Finish): void;
  get_all_cookies_finish(result: unknown): Cookie[];
  add_cookie(cookie: Cookie, cancel: null, finish: Finish): void;
  delete_cookie(cookie: Cookie, cancel: null, finish: Finish): void;
}

export interface DataManager {
  get_cookie_manager(): CookieManager;
  set_tls_errors_policy(policy: number): void;
  set_network_proxy_settings(mode: number, settings: unknown): void;
}

export interface ContentManager {
  add_script(script: unknown): void;
  remove_all_scripts(): void;
}

export interface Surface {
  getWidth(): number;
  getHeight(): number;
}

export interface View extends Emitter {
  is_loading: boolean;
  get_page_id(): number;
  get_website_data_manager(): DataManager;

  get_back_forward_list(): { get_nth_item(index: number): unknown };
  go_to_back_forward_list_item(item: unknown): void;
  get_allocated_width(): number;
  get_allocated_height(): number;
  get_scale_factor(): number;
  grab_focus(): void;
  load_uri(uri: string): void;
  load_alternate_html(html: string, uri: string, base: string): void;
  reload(): void;

  evaluate_javascript(...args: [string, number, string, null, null, Finish]): void;
  get_snapshot(region: number, options: number, cancel: null, finish: Finish): void;
  get_snapshot_finish(result: unknown): Surface;
}

export interface Window extends Emitter {
  add(view: View): void;
  move(x: number, y: number): void;
  resize(width: number, height: number): void;
  show_all(): void;
  hide(): void;
  present(): void;
  destroy(): void;
}

export interface Decision {
  use(): void;
  ignore(): void;
  download(): void;
  get_navigation_action(): { get_request(): { get_uri(): string } };
  get_response(): {
    get_status_code(): number;
    get_mime_type(): string;
    get_http_headers(): { get_one(name: string): string | null } | null;
  };
  is_main_frame_main_resource(): boolean;
  is_mime_type_supported(): boolean;
}

export interface LoadError {
  matches(domain: unknown, code: number): boolean;
}

export interface Dialog {
  get_dialog_type(): number;
  get_message(): string;
  prompt_get_default_text(): string;
  prompt_set_text(text: string): void;
  confirm_set_confirmed(confirmed: boolean): void;
  close(): void;
}

export interface Challenge {
  get_security_origin(): { to_string(): string };
  is_for_proxy(): boolean;
  is_retry(): boolean;
  authenticate(credential: unknown): void;
}

export interface Download extends Emitter {
  get_web_view(): View | null;
  get_request(): { get_uri(): string };
  set_destination(path: string): void;
  cancel(): void;
}

export interface Context extends Emitter {
  set_automation_allowed(allowed: boolean): void;
  set_preferred_languages(languages: string[]): void;
  get_geolocation_manager(): Emitter & { update_position(position: unknown): void };
}

export interface Settings {
  set_user_agent(agent: string | null): void;
}

interface Libraries {
  versions: Record<string, string>;
  GLib: {
    base64_encode(bytes: Uint8Array): string;
    file_read_link(path: string): string;
    uuid_string_random(): string;
    DateTime: { new_from_unix_utc(seconds: number): unknown };
  };
  Gio: {
    File: {
      new_for_path(path: string): {
        enumerate_children(...args: [string, number, null]): {
          next_file(cancel: null): { get_name(): string } | null;
        };
      };
    };
    Socket: {
      new_from_fd(fd: number): {
        get_protocol(): number;
        set_option(level: number, name: number, value: number): void;
      };
    };
    UnixInputStream: Make<unknown>;
    UnixOutputStream: Make<{ write_all(bytes: Uint8Array, cancel: null): void }>;
    DataInputStream: Make<{
      read_line_async(priority: number, cancel: null, finish: Finish): void;
      read_line_finish_utf8(result: unknown): [string | null];
    }>;
  };
  Gdk: {
    Atom: { intern(name: string, onlyIfKnown: boolean): unknown };
    Event: { new: (type: number) => unknown };
    EventType: { FOCUS_CHANGE: number };
    Display: {
      get_default(): {
        get_default_screen(): unknown;
        get_default_seat(): {
          get_pointer(): { warp(screen: unknown, x: number, y: number): void };
        };
      };
    };
    pixbuf_get_from_surface(...args: [Surface, number, number, number, number]): {
      save_to_bufferv(type: string, keys: string[], values: string[]): [boolean, Uint8Array];
    };
  };
  Gtk: {
    init(args: null): void;
    main(): void;
    main_quit(): void;
    Window: Make<Window>;
    Clipboard: { get(selection: unknown): { set_text(text: string, length: number): void } };
    Settings: { get_default(): Record<string, unknown> };
  };
  Soup: {
    Cookie: { new: (...args: [string, string, string, string, number]) => Cookie };
  };
  WebKit2: {
    WebContext: Make<Context>;
    WebsiteDataManager: Make<DataManager>;
    WebView: Make<View>;
    Settings: Make<Settings>;
    UserContentManager: Make<ContentManager>;
    ApplicationInfo: Make<{ set_name(name: string): void }>;
    Credential: { new: (username: string, password: string, persistence: number) => unknown };
    GeolocationPosition: { new: (...args: [number, number, number]) => unknown };
    NetworkProxySettings: { new: (proxy: string, exceptions: null) => unknown };
    UserScript: {
      new: (...args: [string, number, number, null, null]) => unknown;
      new_for_world(...args: [string, number, number, string, null, null]): unknown;
    };
  } & Record<Enumeration, Record<string, number>>;
}

type Enumeration =
  | 'CookieAcceptPolicy'
  | 'CredentialPersistence'
  | 'LoadEvent'
  | 'NetworkError'
  | 'PolicyError'
  | 'NetworkProxyMode'
  | 'PolicyDecisionType'
  | 'SnapshotRegion'
  | 'TLSErrorsPolicy'
  | 'UserContentInjectedFrames'
  | 'UserScriptInjectionTime';

declare const imports: { gi: Libraries };

Object.assign(imports.gi.versions, { Gtk: '3.0', Gdk: '3.0', Soup: '3.0', WebKit2: '4.1' });

export const { GLib, Gio, Gdk, Gtk, Soup, WebKit2 } = imports.gi;

/** A promise of the result that an asynchronous call gives to its last argument. */
export const finished = (call: (finish: Finish) => void): Promise<unknown> =>
  new Promise((resolve) => call((_, result) => resolve(result)));

export const valueOf = (enumeration: Enumeration, name: string): number =>
  WebKit2[enumeration][name] as number;
