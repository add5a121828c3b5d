import { Gio, GLib } from './gi';

const [TCP, NO_DELAY] = [6, 1];
/** A socket that is collected closes its descriptor, which belongs to WebKit. */
const borrowed: unknown[] = [];

/** The inspector leaves Nagle's algorithm on, which would add 40 ms to each answer. */
export function sendAtOnce(): void {
  const folder = '/proc/self/fd';
  const files = Gio.File.new_for_path(folder).enumerate_children('standard::name', 0, null);
  for (let file; (file = files.next_file(null));) {
    try {
      if (!GLib.file_read_link(`${folder}/${file.get_name()}`).startsWith('socket:')) continue;
      const socket = Gio.Socket.new_from_fd(Number(file.get_name()));
      borrowed.push(socket);
      if (socket.get_protocol() === TCP) socket.set_option(TCP, NO_DELAY, 1);
    } catch {
      // It has been closed meanwhile.
    }
  }
}
