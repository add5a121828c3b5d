import { connect, createServer, type Server, type Socket } from 'node:net';
import {
  connectionOf,
  fromAddressed,
  packetReader,
  pagesIn,
  toAddressed,
  toBytes,
} from './packets';
import type { Addressed, Packet } from './packets';

/** The inspector's line to one view. */
export interface Line {
  send(text: string): void;
  onMessage: (text: string) => void;
  onClose: () => void;
}

/**
 * Stands between the driver and the browser, which tells only one client of its views. The driver's
 * messages are passed on, and the connector inspects each view over the same socket.
 */
export class Relay {
  readonly server: Server;
  onView: (line: Line) => void = () => {};
  private host: bigint | undefined;
  private browser: Socket | undefined;
  private readonly lines = new Map<bigint, Line>();

  constructor(
    browsersPort: number,
    private readonly correct: (driversMessage: string) => string,
  ) {
    this.server = createServer({ noDelay: true }, (driver) => {
      // Nobody but the driver gets in.
      this.server.close();
      const browser = connect({ host: '127.0.0.1', port: browsersPort, noDelay: true });
      this.browser = browser;
      driver.on(
        'data',
        packetReader((packet) => this.fromDriver(packet)),
      );
      browser.on(
        'data',
        packetReader((packet) => this.take(packet) || driver.write(toBytes(packet))),
      );
      for (const socket of [driver, browser])
        socket.on('error', () => {}).on('close', () => [driver.destroy(), browser.destroy()]);
    });
  }

  close(): void {
    this.server.close();
    this.browser?.destroy();
  }

  private send(name: string, message: Addressed): void {
    this.browser?.write(toBytes({ name, body: toAddressed(message) }));
  }

  private fromDriver(packet: Packet): void {
    if (packet.name !== 'SendMessageToBackend') return void this.browser?.write(toBytes(packet));
    const message = fromAddressed(packet.body);
    this.send(packet.name, { ...message, text: this.correct(message.text) });
  }

  /** Says whether the packet was for the connector alone. */
  private take({ name, body }: Packet): boolean {
    // Each web process has a list too. The host's comes first.
    if (name === 'SetTargetList' && connectionOf(body) === (this.host ??= connectionOf(body)))
      this.noteViews(pagesIn(body));
    if (name !== 'SendMessageToFrontend') return false;
    const { target, text } = fromAddressed(body);
    const line = this.lines.get(target);
    line?.onMessage(text);
    return !!line;
  }

  private noteViews(views: Addressed[]): void {
    for (const [id, line] of this.lines) {
      if (views.some(({ target }) => target === id)) continue;
      this.lines.delete(id);
      line.onClose();
    }
    for (const view of views.filter(({ target }) => !this.lines.has(target))) {
      const line: Line = {
        send: (text) => this.send('SendMessageToBackend', { ...view, text }),
        onMessage: () => {},
        onClose: () => {},
      };
      this.lines.set(view.target, line);
      this.onView(line);
      this.send('Setup', view);
    }
  }
}
