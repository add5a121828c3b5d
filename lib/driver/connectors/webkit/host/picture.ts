import { finished, Gdk, GLib, valueOf, type View } from './gi';
import type { Picture } from './messages';

export async function pictureOf(
  view: View,
  { isOfDocument, type, clip }: Picture,
): Promise<string> {
  const region = valueOf('SnapshotRegion', isOfDocument ? 'FULL_DOCUMENT' : 'VISIBLE');
  const surface = view.get_snapshot_finish(
    await finished((finish) => view.get_snapshot(region, 0, null, finish)),
  );
  const scale = view.get_scale_factor();
  const [right, bottom] = [surface.getWidth(), surface.getHeight()];
  const within = (edge: number, end: number): number =>
    Math.min(Math.max(Math.round(edge * scale), 0), end);
  const [x, y] = clip ? [within(clip.x, right), within(clip.y, bottom)] : [0, 0];
  const width = (clip ? within(clip.x + clip.width, right) : right) - x;
  const height = (clip ? within(clip.y + clip.height, bottom) : bottom) - y;
  if (width <= 0 || height <= 0) throw new Error('the part to picture is empty');
  const pixels = Gdk.pixbuf_get_from_surface(surface, x, y, width, height);
  return GLib.base64_encode(pixels.save_to_bufferv(type, [], [])[1]);
}
