import { oneOf, record, shape } from '../../base/shape';
import type { Position } from '../../bridge/records';
import { parseKeys } from './keys';

/** A key to hold down. `ControlOrMeta` is Meta where the browser is on a Mac, and Control elsewhere. */
export type Modifier = 'Alt' | 'Control' | 'ControlOrMeta' | 'Meta' | 'Shift';

export interface ClickOptions {
  /** From the element's top left corner, inside its border. Default: its middle, or else a free part. */
  position?: Position;
  modifiers?: Modifier[];
}

export interface DragOptions {
  /** Where to take hold, from the top left corner of what is dragged. */
  sourcePosition?: Position;
  /** Where to let go, from the destination's top left corner. */
  targetPosition?: Position;
}

const MODIFIER = oneOf('Alt', 'Control', 'ControlOrMeta', 'Meta', 'Shift');

/** @internal */
export const PIXELS = shape('a number of pixels', Number.isFinite);

/** @internal */
export const POSITION = record({ x: PIXELS, y: PIXELS }, ['x', 'y']);

/** @internal */
export const MODIFIERS = shape(
  `a list of ${MODIFIER.expected}`,
  (value) => Array.isArray(value) && value.every((name) => MODIFIER.accepts(name)),
);

/** @internal */
export const modifierKeys = (modifiers: Modifier[] = []): string[] => [
  ...new Set(modifiers.flatMap(parseKeys)),
];

/** @internal Follows the name of what is clicked, in a failure and in the report. */
export const describeDetails = ({ position, modifiers = [] }: ClickOptions): string =>
  (position ? ` at ${position.x}, ${position.y}` : '') +
  (modifiers.length > 0 ? ` with ${modifiers.join('+')}` : '');
