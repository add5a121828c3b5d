import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { BrowserProcess } from '../../browser-process';
import { adviceForHost } from '../../install/webkit-programs';
import type { HostCommands, HostMessage, HostStart, TabEvent } from '../host/messages';
import { Replies } from '../replies';

const ENVIRONMENT = {
  GDK_BACKEND: 'x11',
  // With either of these set, a view transition crashes the host.
  WEBKIT_DISABLE_COMPOSITING_MODE: '0',
  WEBKIT_DISABLE_DMABUF_RENDERER: '0',
  // The inspector names the kind of an error only in words, which would be translated.
  LANGUAGE: 'C',
  // Nothing of the person's desktop may start, or have a say.
  DBUS_SESSION_BUS_ADDRESS: 'disabled:',
  NO_AT_BRIDGE: '1',
  GSETTINGS_BACKEND: 'memory',
  GIO_USE_VFS: 'local',
  GIO_USE_NETWORK_MONITOR: 'base',
  GTK_THEME: 'Adwaita',
  GTK_IM_MODULE: 'gtk-im-context-simple',
};

/** WebKit would send loopback to a proxy too, and with it the socket by which it is driven. */
function proxyExceptions(): NodeJS.ProcessEnv {
  const { no_proxy: lower, NO_PROXY: upper } = process.env;
  return { no_proxy: [lower || upper || [], 'localhost', '127.0.0.1', '::1'].flat().join() };
}

type Result<C extends keyof HostCommands> = Awaited<ReturnType<HostCommands[C]>>;

/** The connector's end of a running host. */
export class Host {
  readonly process: BrowserProcess;
  readonly ready: Promise<object>;
  onEvent: (event: TabEvent) => void = () => {};
  private readonly replies = new Replies();

  constructor(gjs: string, start: HostStart, env: NodeJS.ProcessEnv) {
    const { profile, scale = 1, isShown } = start;
    const folders = { TMPDIR: profile, XDG_DATA_HOME: profile, XDG_RUNTIME_DIR: profile };
    this.process = new BrowserProcess(
      gjs,
      [join(__dirname, 'webkit-host.js'), JSON.stringify(start)],
      profile,
      {
        headed: isShown,
        input: 'pipe',
        adviceFor: adviceForHost,
        pipes: ['pipe'],
        env: { ...ENVIRONMENT, ...folders, ...proxyExceptions(), ...env, GDK_SCALE: String(scale) },
      },
    );
    const { child, ended } = this.process.tree;
    child.stdin?.on('error', () => {});
    const lines = createInterface({ input: child.stdio[3] as Readable });
    this.ready = new Promise((resolve) => lines.once('line', () => resolve({})));
    lines.on('line', (line) => {
      const message = JSON.parse(line) as HostMessage;
      if ('is' in message) this.onEvent(message);
      else this.replies.settle(message.id, message.result, message.error);
    });
    void ended.then(() => this.replies.close('the browser ended'));
  }

  send<C extends keyof HostCommands>(
    command: C,
    args: Parameters<HostCommands[C]>[0],
  ): Promise<Result<C>> {
    return this.replies.expect((id) =>
      this.process.tree.child.stdin?.write(`${JSON.stringify({ id, command, args })}\n`),
    );
  }
}
