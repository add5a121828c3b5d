import { buildNodeWithSN, createCache, createMirror, type Mirror } from 'rrweb-snapshot';
import type { FrameSnapshot } from '../../../bridge/trace';
import type { Assets } from './assets';
import { makeInert, type SerializedNode } from './make-inert';
import { textAt } from './resources';

/** A snapshot's document, as it has been built again. */
export interface ShownDocument {
  /** As in `FrameSnapshot`. */
  key: string;
  window: Window & typeof globalThis;
  mirror: Mirror;
}

const LEFT_OUT = 'The trace had no room for it.';
/** A large report may load pictures from beside it, which a snapshot must not. It keeps this once its markup is gone. */
const POLICY = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'">`;

async function addSprite(
  document: Document,
  text: string | undefined,
  assets: Assets,
  base: string,
): Promise<void> {
  const sprite = new DOMParser().parseFromString(
    await assets.withAddresses(text ?? '', base),
    'image/svg+xml',
  );
  if (!(sprite.documentElement instanceof SVGSVGElement)) return;
  for (const live of Array.from(sprite.querySelectorAll('script, image, feImage, foreignObject')))
    live.remove();
  sprite.documentElement.setAttribute('style', 'position: absolute; width: 0; height: 0');
  document.documentElement.append(sprite.documentElement);
}

/** Puts back what no attribute holds. */
async function restore(
  element: HTMLElement,
  { window }: ShownDocument,
  assets: Assets,
  base: string,
): Promise<void> {
  const has = (name: string): boolean => window.Element.prototype.hasAttribute.call(element, name);
  if (has('specford-indeterminate')) Object.assign(element, { indeterminate: true });
  if (!has('specford-sheets')) return;
  const sheets = element.getAttribute('specford-sheets')?.split(' ') ?? [];
  const texts = await Promise.all(sheets.map((reference) => assets.sheet(reference, base)));
  (element.shadowRoot ?? window.document).adoptedStyleSheets = texts.map((text) => {
    const sheet = new window.CSSStyleSheet();
    sheet.replaceSync(text);
    return sheet;
  });
}

/** Dialogs and popovers lie in the order in which they were opened, whatever their styles say. */
function restoreTopLayer(
  elements: { element: HTMLElement; attributes: Record<string, unknown> }[],
): void {
  const layerOf = ({ attributes }: (typeof elements)[number]): number =>
    Number(attributes['specford-layer'] ?? 0);
  const open = elements.filter(
    ({ attributes }) => attributes['specford-popover'] || attributes.rr_open_mode === 'modal',
  );
  for (const { element, attributes } of open.sort((a, b) => layerOf(a) - layerOf(b))) {
    try {
      if (attributes['specford-popover']) element.showPopover();
      else Object.assign(element as HTMLDialogElement, { open: false }).showModal();
    } catch {
      // The reader's browser has no popovers.
    }
  }
}

/** Each animation would otherwise start again, so that a dialog faded in at every step. */
function endAnimations(root: Document | ShadowRoot): void {
  for (const animation of root.getAnimations()) {
    if (Number.isFinite(animation.effect?.getComputedTiming().endTime)) animation.finish();
    else animation.pause();
  }
}

/** One that gives the page's own mode: standard, quirks or limited quirks. */
function doctypeOf({ compatMode, childNodes = [] }: SerializedNode): string {
  if (compatMode === 'BackCompat') return '';
  const isLimited = childNodes.some(({ publicId = '' }) => /Transitional|Frameset/i.test(publicId));
  return `<!doctype html${isLimited ? ' PUBLIC "-//W3C//DTD XHTML 1.0 Transitional//EN"' : ''}>`;
}

/** Builds a snapshot in a sandboxed frame, and those of its frames in theirs. */
export async function showDocument(
  frame: HTMLIFrameElement,
  snapshot: FrameSnapshot,
  assets: Assets,
): Promise<ShownDocument[]> {
  const { dom, url, note = LEFT_OUT, frames = {} } = snapshot;
  const json = await textAt(dom);
  const tree = json === undefined ? undefined : (JSON.parse(json) as SerializedNode);
  const sprites = tree ? await makeInert(tree, assets, url, snapshot.picture) : [];
  const window = frame.contentWindow as ShownDocument['window'] | null;
  if (!window) return [];
  const { document } = window;
  if (!tree) {
    document.body.append(`This page was left out. ${note}`);
    document.body.style.cssText = 'margin: 2em; font: 24px sans-serif; color: GrayText';
    return [];
  }
  const shown = { key: snapshot.document, window, mirror: createMirror() };
  const { mirror } = shown;
  // Only the parser sets a document's mode, and a doctype that is added later has no effect.
  document.open();
  document.write(doctypeOf(tree) + POLICY);
  document.close();
  const options = { doc: document, mirror, hackCss: false, cache: createCache() };
  document.replaceChildren();
  for (const child of tree.childNodes ?? []) {
    const node = buildNodeWithSN(child as never, options);
    if (node) document.appendChild(node);
  }
  const elements = mirror.getIds().flatMap((id) => {
    const { tagName, attributes = {} } = mirror.getMeta(
      mirror.getNode(id) as Node,
    ) as SerializedNode;
    return tagName ? [{ id, element: mirror.getNode(id) as HTMLElement, attributes }] : [];
  });
  restoreTopLayer(elements);
  await Promise.allSettled([
    ...elements.map(({ element }) => restore(element, shown, assets, url)),
    ...Array.from(sprites, async (file) =>
      addSprite(document, await assets.text(file, url), assets, url),
    ),
  ]);
  await Promise.allSettled(Array.from(document.images, (image) => image.decode()));
  for (const root of [document, ...elements.flatMap(({ element }) => element.shadowRoot ?? [])])
    endAnimations(root);
  for (const { element, attributes } of elements) {
    const { rr_scrollLeft: left = 0, rr_scrollTop: top = 0 } = attributes as Record<string, number>;
    if (left || top) element.scrollTo({ left, top, behavior: 'instant' });
  }
  const inner = elements.flatMap(({ id, element }) =>
    frames[id] ? [showDocument(element as HTMLIFrameElement, frames[id], assets)] : [],
  );
  return [shown, ...(await Promise.all(inner)).flat()];
}
