import type { Point } from '../../page/reaching/hit-test';
import type { PointerVerb } from '../../page/guard/pointer-gesture';
import type { Plain, Protocol } from '../protocol/bidi';

export type Input = Plain<Protocol.Input.SourceActions>;
type PointerAction = Plain<Protocol.Input.PointerSourceAction>;

export const mouse = (...actions: PointerAction[]): Input => ({
  type: 'pointer',
  id: 'mouse',
  actions,
});

export const moveTo = ({ x, y }: Point): PointerAction => ({ type: 'pointerMove', x, y });

const press = (button: number): PointerAction[] => [
  { type: 'pointerDown', button },
  { type: 'pointerUp', button },
];

const AFTER_MOVING: Record<PointerVerb, PointerAction[]> = {
  hover: [],
  click: press(0),
  rightClick: press(2),
  doubleClick: [...press(0), ...press(0)],
  drag: [{ type: 'pointerDown', button: 0 }],
};

export const pointerInput = (verb: PointerVerb, point: Point): Input =>
  mouse(moveTo(point), ...AFTER_MOVING[verb]);

/** Holds the keys down together, as in Control+A. */
export const chordInput = (keys: string[]): Input => ({
  type: 'key',
  id: 'keyboard',
  actions: [
    ...keys.map((value) => ({ type: 'keyDown', value }) as const),
    ...keys.toReversed().map((value) => ({ type: 'keyUp', value }) as const),
  ],
});

const CONTROL_KEYS: Record<string, string> = { '\n': '\uE006', '\t': '\uE004', '\b': '\uE003' };

/** One key for each code point. Browsers drop a key that stands for more. */
export const keysFor = (text: string): string[] =>
  Array.from(text.replace(/\r\n?/g, '\n'), (character) => CONTROL_KEYS[character] ?? character);

export const typingInput = (keys: string[]): Input => ({
  type: 'key',
  id: 'keyboard',
  actions: keys.flatMap((value) => [
    { type: 'keyDown', value } as const,
    { type: 'keyUp', value } as const,
  ]),
});
