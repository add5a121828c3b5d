import { Gdk, Gtk, valueOf, WebKit2, type Challenge, type Context } from './gi';
import type { Decision, Dialog, Emitter, LoadError, View, Window } from './gi';
import { say } from './line';
import type { DialogType, Size } from './messages';
import type { User } from './users';

/** In the order of WebKit's enumeration. */
const DIALOG_TYPES: DialogType[] = ['alert', 'confirm', 'prompt', 'beforeunload'];
/** Each would open something of GTK's own, which takes all input until a person closes it. */
const SIGNALS_OF_POPUPS = ['context-menu', 'show-option-menu', 'run-color-chooser', 'print'];
/** Other browsers save these, where WebKit would show them. */
const SAVED_TYPES = ['application/pdf', 'text/csv', 'text/tab-separated-values'];
const LOADS_A_PAGE = /^(https?|file|data|blob|about|javascript|error-page):/i;

export const tabs = new Map<string, Tab>();

/** A view in a window of its own. */
export class Tab {
  readonly id: string;
  readonly view: View;
  readonly window: Window;
  dialog: Dialog | undefined;
  isClosed = false;
  /** The navigations that have become downloads, which have yet to start. */
  responsesToSave = 0;
  /** Whether its navigation has yet to bring a document. */
  private isProvisional = false;
  /** The navigations that wait until the connector is watching. */
  private held: Decision[] | undefined;

  constructor(
    private readonly context: Context,
    readonly user: User,
    private readonly isShown: boolean,
    opener?: View,
  ) {
    const related = opener ?? user.anchor;
    this.view = new WebKit2.WebView({
      ...(related
        ? { related_view: related }
        : { web_context: context, is_ephemeral: true, is_controlled_by_automation: true }),
      user_content_manager: user.content,
      settings: user.preferences,
    });
    if (!user.anchor) {
      user.anchor = this.view;
      user.apply();
    }
    this.id = String(this.view.get_page_id());
    this.held = opener && [];
    const { width, height } = user.settings.viewport;
    this.window = new Gtk.Window({ title: 'WebKit', default_width: width, default_height: height });
    this.window.add(this.view);
    this.listen();
    // Clear of the display's own pointer, which rests in the corner.
    if (!isShown) this.window.move(2, 2);
    this.window.show_all();
    this.view.grab_focus();
    // With no window manager no window has the focus, so each can be told that it has.
    if (!isShown) this.window.emit('focus-in-event', Gdk.Event.new(Gdk.EventType.FOCUS_CHANGE));
    tabs.set(this.id, this);
    say({ is: 'opened', tab: this.id, user: user.id });
  }

  release(): void {
    const { held = [] } = this;
    this.held = undefined;
    for (const decision of held) this.allow(decision);
  }

  /** Settles once the navigation that `ask` asks for has begun, or has turned out to need no loading. */
  load(ask: (view: View) => void): Promise<void> {
    const { view } = this;
    return new Promise((resolve) => {
      const settle = (): void => {
        for (const listener of listeners) view.disconnect(listener);
        resolve();
      };
      ask(view);
      const listeners = [
        view.connect(
          'load-changed',
          (_: View, event: number) => event === valueOf('LoadEvent', 'STARTED') && settle(),
        ),
        view.connect('notify::is-loading', () => view.is_loading || settle()),
      ];
      if (!view.is_loading) settle();
    });
  }

  resize({ width, height }: Size): Promise<void> {
    const { view } = this;
    return new Promise((resolve) => {
      const check = (): void => {
        if (view.get_allocated_width() !== width || view.get_allocated_height() !== height) return;
        view.disconnect(listener);
        resolve();
      };
      const listener = view.connect('size-allocate', check);
      this.window.resize(width, height);
      check();
    });
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.dialog?.close();
    say({ is: 'closed', tab: this.id });
    if (this.view !== this.user.anchor) return this.destroy();
    this.window.hide();
    this.view.load_uri('about:blank');
  }

  destroy(): void {
    tabs.delete(this.id);
    this.window.destroy();
  }

  private listen(): void {
    const { view, id: tab } = this;
    const on = (signal: string, handler: (...args: never[]) => unknown): number =>
      view.connect(signal, (_: Emitter, ...args: never[]) => handler(...args));
    for (const signal of SIGNALS_OF_POPUPS) on(signal, () => true);
    on('create', () => new Tab(this.context, this.user, this.isShown, view).view);
    on('close', () => this.close());
    on('web-process-terminated', () => say({ is: 'crashed', tab }));
    on('decide-policy', (decision: Decision, type: number) => this.decide(decision, type));
    on(
      'load-changed',
      (event: number) => (this.isProvisional = event < valueOf('LoadEvent', 'COMMITTED')),
    );
    on('load-failed', (_: number, url: string, error: LoadError) => this.showError(url, error));
    on('script-dialog', (dialog: Dialog) => this.announce(dialog));
    on('authenticate', (challenge: Challenge) => (this.user.answer(challenge), true));
    on('permission-request', (request: { allow(): void; deny(): void }) => {
      const isAbout = (name: string): boolean =>
        request.constructor.name.toLowerCase().includes(name.replace(/s$|-.*/, ''));
      if (this.user.settings.permissions.some(isAbout)) request.allow();
      else request.deny();
      return true;
    });
    on('query-permission-state', (query: { get_name(): string; finish(state: number): void }) => {
      const [granted, prompt] = [0, 2];
      query.finish(this.user.settings.permissions.includes(query.get_name()) ? granted : prompt);
      return true;
    });
    this.window.connect('delete-event', () => (this.close(), true));
  }

  private decide(decision: Decision, type: number): boolean {
    if (type === valueOf('PolicyDecisionType', 'RESPONSE')) {
      const response = decision.get_response();
      const isFile =
        SAVED_TYPES.includes(response.get_mime_type()) && decision.is_main_frame_main_resource();
      const isEmpty = [204, 205].includes(response.get_status_code());
      const disposition = response.get_http_headers()?.get_one('content-disposition') ?? '';
      const isShown = decision.is_mime_type_supported() && !/^\s*attachment/i.test(disposition);
      if (isEmpty || (isShown && !isFile)) return false;
      this.responsesToSave++;
      decision.download();
    } else if (!LOADS_A_PAGE.test(decision.get_navigation_action().get_request().get_uri())) {
      // An address for another program, such as mailto:, would put an error in the page's place.
      decision.ignore();
    } else if (this.held) this.held.push(decision);
    else this.allow(decision);
    return true;
  }

  /** WebKit's own error page is about:blank, which would pass for an empty page. */
  private showError(url: string, error: LoadError): true {
    const isCalledOff =
      error.matches(WebKit2.NetworkError, valueOf('NetworkError', 'CANCELLED')) ||
      error.matches(
        WebKit2.PolicyError,
        valueOf('PolicyError', 'FRAME_LOAD_INTERRUPTED_BY_POLICY_CHANGE'),
      );
    if (this.isProvisional && !isCalledOff)
      this.view.load_alternate_html('<p>The page could not be loaded.', url, 'error-page:');
    return true;
  }

  private allow(decision: Decision): void {
    decision.use();
    say({ is: 'navigating', tab: this.id });
  }

  private announce(dialog: Dialog): true {
    const type = DIALOG_TYPES[dialog.get_dialog_type()] ?? 'alert';
    const defaultValue = type === 'prompt' ? dialog.prompt_get_default_text() : undefined;
    this.dialog = dialog;
    say({ is: 'dialog', tab: this.id, type, message: dialog.get_message(), defaultValue });
    return true;
  }
}
