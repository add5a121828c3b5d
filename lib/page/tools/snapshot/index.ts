import { createMirror, snapshot } from 'rrweb-snapshot';
import type { Locator } from '../../../bridge/locator';
import type { Box } from '../../../bridge/records';
import type { Resource } from '../../../bridge/trace';
import { core, defineTool } from '../tool';
import { Completion, type Attributes } from './complete';
import { Parts } from './parts';
import { numberTopLayer } from './top-layer';
import { boxAround } from './unheld';

const MOST_ELEMENTS = 50_000;
const LARGEST = 10_000_000;
const MOST_TARGETS = 100;
/** No class has a space, so no page can keep itself out by using rrweb's. */
const NO_CLASS = 'no class';

export interface Seeking {
  locator: Locator;
  /** Only the match that an action takes. */
  isSingle: boolean;
}

export interface Taken {
  /** For the next request, by which the page knows that this answer arrived. */
  receipt: number;
  url: string;
  width: number;
  height: number;
  isDark: boolean;
  dom?: string;
  note?: string;
  resources: Record<string, Resource>;
  passwords: string[];
  /** The part of the window that holds what could not be copied. */
  unheld?: Box;
  /** The number of each frame's element, in the order in which their windows are handed over. */
  frames: number[];
  /** For each thing sought, its matches or, if those are in a frame, the frame's element. */
  found: { nodes: number[]; box?: Box }[];
}

/** Keeps a node's number the same from one snapshot to the next. */
const mirror = createMirror();
let last: { receipt: number; parts: Parts } | undefined;

function seek({ locator: { frames, steps }, isSingle }: Seeking): Element[] {
  try {
    const matches = core().matchesOf(frames[0] ?? steps);
    if (!isSingle && frames.length === 0) return matches.slice(0, MOST_TARGETS);
    return [core().preferred(matches) ?? []].flat();
  } catch {
    // The step itself says what is wrong with its selector.
    return [];
  }
}

function boxIfInWindow(element: Element): Box | undefined {
  const { x, y, width, height } = Element.prototype.getBoundingClientRect.call(element);
  const fits = x >= 0 && y >= 0 && x + width <= innerWidth && y + height <= innerHeight;
  return fits && width > 0 ? { x, y, width, height } : undefined;
}

function serialize(completion: Completion, onFrame: (frame: Element) => void): string {
  const tree = snapshot(document, {
    mirror,
    blockClass: NO_CLASS,
    maskTextClass: NO_CLASS,
    inlineStylesheet: false,
    onSerialize(node) {
      if (!(node instanceof Element)) return;
      const { attributes } = mirror.getMeta(node) as { attributes: Attributes };
      completion.complete(node, attributes);
      if (node instanceof HTMLIFrameElement || node instanceof HTMLFrameElement) onFrame(node);
    },
  });
  // This would keep every node that the page has ever had from being collected.
  (mirror as unknown as { idNodeMap: Map<number, Node> }).idNodeMap.clear();
  numberTopLayer(completion.topLayer);
  return JSON.stringify(tree);
}

function take(
  args: { receipt?: number; seekings: Seeking[] },
  keepRemote: (window: Window) => number,
): Taken {
  const parts = new Parts(last?.receipt === args.receipt ? last?.parts : undefined);
  const taken: Taken = {
    receipt: Math.random(),
    url: location.href,
    width: window.innerWidth,
    height: window.innerHeight,
    isDark: matchMedia('(prefers-color-scheme: dark)').matches,
    resources: {},
    passwords: [],
    frames: [],
    found: [],
  };
  if (Document.prototype.getElementsByTagName.call(document, '*').length > MOST_ELEMENTS)
    return { ...taken, note: `It has more than ${MOST_ELEMENTS.toLocaleString('en')} elements.` };
  const completion = new Completion(parts);
  taken.passwords = completion.passwords;
  const dom = serialize(completion, (frame) => {
    const { contentWindow } = frame as HTMLIFrameElement;
    if (contentWindow) taken.frames[keepRemote(contentWindow)] = mirror.getId(frame);
  });
  if (dom.length > LARGEST) return { ...taken, note: `It is larger than ${LARGEST / 1e6} MB.` };
  taken.dom = parts.add('dom', dom);
  last = { receipt: taken.receipt, parts: parts.close() };
  const found = args.seekings.map(seek).map((matches) => ({
    nodes: matches.map((match) => mirror.getId(match)),
    box: matches[0] && boxIfInWindow(matches[0]),
  }));
  return { ...taken, resources: parts.unsent, found, unheld: boxAround(completion.unheld) };
}

export const tool = defineTool('snapshot', { take });
