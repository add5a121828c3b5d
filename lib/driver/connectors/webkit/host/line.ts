import { finished, Gio } from './gi';
import type { HostMessage } from './messages';

const input = new Gio.DataInputStream({ base_stream: new Gio.UnixInputStream({ fd: 0 }) });
// Standard output is shared with WebKit's own processes.
const output = new Gio.UnixOutputStream({ fd: 3 });

export function say(message: HostMessage): void {
  output.write_all(new TextEncoder().encode(`${JSON.stringify(message)}\n`), null);
}

/** Gives `null` once the connector has gone. */
export const nextLine = async (): Promise<string | null> =>
  input.read_line_finish_utf8(
    await finished((finish) => input.read_line_async(0, null, finish)),
  )[0];
