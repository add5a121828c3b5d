// The host: the program that holds WebKit's views. It runs in GJS, and not in Node.
import { messageOf } from '../../../../base/message-of';
import { deleteCookies, getCookies, setCookie } from './cookies';
import { follow } from './downloads';
import { finished, Gdk, Gtk, WebKit2 } from './gi';
import type { CookieManager, Download, Emitter } from './gi';
import { nextLine, say } from './line';
import type { HostCommands, HostRequest, HostStart } from './messages';
import { pictureOf } from './picture';
import { sendAtOnce } from './sockets';
import { Tab, tabs } from './tab';
import { User } from './users';

declare const ARGV: [string];

const start = JSON.parse(ARGV[0]) as HostStart;
const users = new Map<string, User>();
let offered: string | undefined;

Gtk.init(null);
const desktop = Gtk.Settings.get_default();
Object.assign(desktop, { gtk_cursor_blink: false });
if (!start.isShown) {
  const display = Gdk.Display.get_default();
  display.get_default_seat().get_pointer().warp(display.get_default_screen(), 0, 0);
}

const context = new WebKit2.WebContext({
  website_data_manager: new WebKit2.WebsiteDataManager({
    base_data_directory: start.profile,
    base_cache_directory: start.profile,
  }),
  ...(start.timezone && { time_zone_override: start.timezone }),
});
context.set_preferred_languages([start.locale ?? 'en-US']);
context.set_automation_allowed(true);
context.connect('download-started', (_: Emitter, download: Download) => follow(download));
context.connect(
  'automation-started',
  (_: Emitter, session: Emitter & { set_application_info(info: unknown): void }) => {
    const info = new WebKit2.ApplicationInfo();
    info.set_name('Specford');
    session.set_application_info(info);
    // A session must begin with a view. This one is never shown.
    const first = new WebKit2.WebView({ web_context: context, is_controlled_by_automation: true });
    session.connect('create-web-view', () =>
      offered === undefined ? first : (tabs.get(offered)?.view ?? null),
    );
    sendAtOnce();
  },
);
const geolocation = context.get_geolocation_manager();
geolocation.connect('start', () => {
  if (!start.position) return false;
  const { latitude, longitude, accuracy = 1 } = start.position;
  geolocation.update_position(WebKit2.GeolocationPosition.new(latitude, longitude, accuracy));
  return true;
});

function found<T>(all: Map<string, T>, id: string, kind: string): T {
  const one = all.get(id);
  if (!one) throw new Error(`the ${kind} has been closed`);
  return one;
}

const tabOf = (id: string): Tab => found(tabs, id, 'tab');
const jarOf = (id: string): CookieManager => found(users, id, 'user').data.get_cookie_manager();

const commands: HostCommands = {
  setUser({ user: id, settings }) {
    const user = users.get(id) ?? new User(id, settings, start.acceptsInsecureCerts);
    users.set(id, Object.assign(user, { settings }));
    user.apply();
  },
  removeUser({ user }) {
    for (const tab of tabs.values()) if (tab.user.id === user) tab.destroy();
    users.delete(user);
    // Else the middle button would paste what this user had selected.
    if (!start.isShown) Gtk.Clipboard.get(Gdk.Atom.intern('PRIMARY', false)).set_text('', 0);
  },
  async openTab({ user }) {
    const { id, view } = new Tab(context, found(users, user, 'user'), start.isShown);
    // Until it loads something it has no process, and cannot be inspected.
    view.load_uri('about:blank');
    await new Promise<void>((resolve) =>
      view.connect('notify::is-loading', () => view.is_loading || resolve()),
    );
    return id;
  },
  release: ({ tab }) => tabOf(tab).release(),
  offer: ({ tab }) => void (offered = tabOf(tab).id),
  closeTab: ({ tab }) => tabOf(tab).close(),
  activate: ({ tab }) => tabOf(tab).window.present(),
  resize: ({ tab, size }) => tabOf(tab).resize(size),
  navigate: ({ tab, url }) => tabOf(tab).load((view) => view.load_uri(url)),
  reload: ({ tab }) => tabOf(tab).load((view) => view.reload()),
  async traverse({ tab, delta }) {
    const item = tabOf(tab).view.get_back_forward_list().get_nth_item(delta);
    if (item) await tabOf(tab).load((view) => view.go_to_back_forward_list_item(item));
    return !!item;
  },
  async awaitNetwork({ user }) {
    await finished((finish) => jarOf(user).get_cookies('http://specford.invalid', null, finish));
  },
  async enterWorld({ tab, world }) {
    const { view } = tabOf(tab);
    await finished((finish) => view.evaluate_javascript('0', -1, world, null, null, finish));
  },
  picture: ({ tab, ...picture }) => pictureOf(tabOf(tab).view, picture),
  answerDialog({ tab: id, accepts, text }) {
    const tab = tabOf(id);
    const { dialog } = tab;
    if (!dialog) throw new Error('no dialog is open');
    tab.dialog = undefined;
    const [alert, prompt] = [0, 2];
    const type = dialog.get_dialog_type();
    if (type === prompt && accepts) dialog.prompt_set_text(text ?? '');
    else if (type !== prompt && type !== alert) dialog.confirm_set_confirmed(accepts);
    dialog.close();
  },
  setDoubleClickTime: ({ time }) => void (desktop.gtk_double_click_time = time),
  getCookies: ({ user }) => getCookies(jarOf(user)),
  setCookie: ({ user, cookie }) => setCookie(jarOf(user), cookie),
  deleteCookies: ({ user, filter }) => deleteCookies(jarOf(user), filter),
};

async function answer({ id, command, args }: HostRequest): Promise<void> {
  try {
    say({ id, result: await commands[command](args) });
  } catch (error) {
    say({ id, error: messageOf(error) });
  }
}

async function serve(): Promise<void> {
  for (let line; (line = await nextLine()) !== null;) void answer(JSON.parse(line) as HostRequest);
}

void serve().finally(() => Gtk.main_quit());
say({ id: 0 });
Gtk.main();
