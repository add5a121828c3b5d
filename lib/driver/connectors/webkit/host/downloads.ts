import { GLib, type Download } from './gi';
import { say } from './line';
import { tabs } from './tab';

/** Saves a download in its user's folder, and tells of its beginning and its end. */
export function follow(download: Download): void {
  const owner = [...tabs.values()].find(({ view }) => view === download.get_web_view());
  const folder = owner?.user.settings.downloads;
  if (!owner || !folder) return download.cancel();
  const about = { tab: owner.id, url: download.get_request().get_uri() };
  const isInspected = owner.responsesToSave > 0;
  if (isInspected) owner.responsesToSave--;
  let path: string | undefined;
  download.connect('decide-destination', (_: Download, name: string) => {
    path = `${folder}/${GLib.uuid_string_random()}`;
    download.set_destination(path);
    say({ is: 'downloadBegun', ...about, name, isInspected });
    return true;
  });
  download.connect('failed', () => (path = undefined));
  download.connect('finished', () => say({ is: 'downloadEnded', ...about, path }));
}
