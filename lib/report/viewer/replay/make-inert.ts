import type { FrameSnapshot } from '../../../bridge/trace';
import type { Assets } from './assets';
import { addressAt } from './resources';
import { standInStyle, type ShownPicture } from './stand-in-style';

/** A node as rrweb-snapshot writes it. */
export interface SerializedNode {
  compatMode?: string;
  publicId?: string;
  id: number;
  type: number;
  tagName?: string;
  attributes?: Record<string, unknown>;
  childNodes?: SerializedNode[];
  isSVG?: boolean;
  isCustom?: boolean;
}

/** They would run or fetch something, or go elsewhere. The sandbox and the policy stand behind this. */
const LIVE =
  /^(on\w+|src|srcset|imagesrcset|srcdoc|data|poster|background|ping|action|formaction|http-equiv|autofocus|autoplay|rr_(media\w+|src|dataURL))$/i;
const SHOWS_PICTURE = ['img', 'input', 'video', 'image', 'feimage'];

let lastFrame = 0;

function placeholder(size: unknown): string {
  const [width = 0, height = 0] = String(size).split(' ').map(Number);
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" style="background:#8884"/>`;
  return size ? `data:image/svg+xml,${encodeURIComponent(svg)}` : 'data:,';
}

async function disarm(
  node: SerializedNode,
  assets: Assets,
  base: string,
  sprites: Set<string>,
  picture: ShownPicture | undefined,
): Promise<void> {
  const tag = node.tagName?.toLowerCase() ?? '';
  const given = node.attributes ?? {};
  const kept = Object.fromEntries(
    Object.entries(given).filter(([name, value]) => !LIVE.test(name) && value !== null),
  );
  const addStyle = (style: string): string => (kept.style = `${String(kept.style ?? '')};${style}`);
  Object.assign(node, { attributes: kept, isCustom: !!given['specford-defined'] });
  if (given['specford-ring']) addStyle(`outline: ${String(given['specford-ring'])}`);
  if (given['specford-values']) addStyle(String(given['specford-values']));
  if (typeof kept.style === 'string' && /url\(/i.test(kept.style))
    kept.style = await assets.withAddresses(kept.style, base);

  const link = given.href ?? given['xlink:href'];
  if (tag !== 'a' && tag !== 'area' && !String(link).startsWith('#')) {
    delete kept.href;
    delete kept['xlink:href'];
    const [, file, fragment] = (tag === 'use' && /^(.+)(#.+)$/s.exec(String(link))) || [];
    if (file) sprites.add(file);
    if (file) kept.href = fragment;
  }
  for (const name of SHOWS_PICTURE.includes(tag)
    ? [node.isSVG ? 'href' : tag === 'video' ? 'poster' : 'src']
    : []) {
    const written = name === 'href' ? link : given[name];
    if (typeof written === 'string')
      kept[name] = (await assets.address(written, base)) ?? placeholder(given['specford-size']);
  }
  if (typeof given._cssText === 'string' || tag === 'style') {
    kept._cssText = await assets.sheet(String(given._cssText ?? ''), base);
    node.childNodes = [];
  } else if (typeof given['specford-unheld'] === 'string') {
    if (given['specford-display'] === 'inline') addStyle('display: inline-block');
    addStyle(standInStyle(given['specford-unheld'], picture));
    // The picture has the player's controls, and an object would show its fallback.
    for (const name of ['controls', 'poster', 'type']) delete kept[name];
    if (tag === 'embed') node.tagName = 'canvas';
    node.childNodes = [];
  } else if (tag === 'canvas') {
    // Where no script runs, a canvas is only a box.
    const pixels = await assets.address(String(given['specford-pixels']), base);
    if (given['specford-display'] === 'inline') addStyle('display: inline-block');
    if (pixels) addStyle(`background-image: url("${pixels}"); background-size: 100% 100%`);
    delete kept['specford-pixels'];
    node.childNodes = [];
  } else if (tag === 'script' || given['specford-unused']) {
    Object.assign(node, { attributes: { style: 'display: none !important' }, childNodes: [] });
  } else if (tag === 'iframe' || tag === 'frame') {
    // WebKit draws no frame that has the address of two frames around it.
    Object.assign(kept, { sandbox: 'allow-same-origin', src: `about:blank?${++lastFrame}` });
  }
}

/**
 * Changes a serialized document so that it needs nothing from outside, and does nothing by itself.
 * Gives the addresses of the SVG files whose symbols it uses.
 */
export async function makeInert(
  tree: SerializedNode,
  assets: Assets,
  base: string,
  picture?: FrameSnapshot['picture'],
): Promise<Set<string>> {
  const shown = picture && { ...picture, address: await addressAt(picture.image) };
  const sprites = new Set<string>();
  const work: Promise<void>[] = [];
  const visit = (node: SerializedNode): void => {
    node.childNodes?.forEach(visit);
    if (node.tagName) work.push(disarm(node, assets, base, sprites, shown));
  };
  visit(tree);
  await Promise.all(work);
  return sprites;
}
