import { assertShape, oneOf, record, wholeNumber } from '../../base/shape';
import type { MouseUse } from '../../bridge/actions';
import type { Position } from '../../bridge/records';
import type { TabHandle } from '../calls/tab-handle';
import { describeDetails, modifierKeys, MODIFIERS, PIXELS, type Modifier } from './mouse-options';

/** Default: `'left'`. */
export type MouseButton = 'left' | 'middle' | 'right';

/**
 * The mouse itself, for what has no element, such as a drawing. Places are CSS pixels from the
 * window's top left corner, as `query.box` gives them. Nothing here waits for an element.
 * @example
 * const { x, y } = $('canvas').box;
 * browser.mouse.move(x + 10, y + 10).down().move(x + 90, y + 40, { steps: 5 }).up();
 */
export interface Mouse {
  /** `steps` is how many moves the page sees on the way. Default: 1. */
  move(x: number, y: number, options?: { steps?: number }): Mouse;
  /** Presses a button where the mouse is, and holds it. */
  down(options?: { button?: MouseButton }): Mouse;
  /** Lets a button go. */
  up(options?: { button?: MouseButton }): Mouse;
  /** Moves to a point in the window, and clicks. */
  click(x: number, y: number, options?: { button?: MouseButton; modifiers?: Modifier[] }): Mouse;
  /** Moves to a point in the window, and clicks twice. */
  doubleClick(
    x: number,
    y: number,
    options?: { button?: MouseButton; modifiers?: Modifier[] },
  ): Mouse;
}

const BUTTONS = ['left', 'middle', 'right'];
const BUTTON = oneOf(...BUTTONS);

function positionOf(x: number, y: number): Position {
  assertShape(x, PIXELS, 'x');
  assertShape(y, PIXELS, 'y');
  return { x: Math.round(x), y: Math.round(y) };
}

/** @internal */
export function mouseOf(tab: TabHandle): Mouse {
  const use = (args: MouseUse, what: string): Mouse => {
    tab.call('mouse', args, { what });
    return mouse;
  };
  const button =
    (does: 'down' | 'up', verb: string): Mouse['down'] =>
    (options = {}) => {
      assertShape(options, record({ button: BUTTON }), 'options');
      const { button = 'left' } = options;
      return use({ does, button: BUTTONS.indexOf(button) }, `${verb} the ${button} mouse button`);
    };
  const clicks =
    (count: number, verb: string): Mouse['click'] =>
    (x, y, options = {}) => {
      assertShape(options, record({ button: BUTTON, modifiers: MODIFIERS }), 'options');
      const [at, { button = 'left', modifiers }] = [positionOf(x, y), options];
      return use(
        {
          does: 'click',
          at,
          count,
          button: BUTTONS.indexOf(button),
          modifiers: modifierKeys(modifiers),
        },
        `${button === 'left' ? '' : `${button}-`}${verb}${describeDetails({ position: at, modifiers })}`,
      );
    };
  const mouse: Mouse = {
    move(x, y, options = {}) {
      assertShape(options, record({ steps: wholeNumber(1, 1000) }), 'options');
      const to = positionOf(x, y);
      return use(
        { does: 'move', to, steps: options.steps ?? 1 },
        `move the mouse to ${to.x}, ${to.y}`,
      );
    },
    down: button('down', 'press'),
    up: button('up', 'release'),
    click: clicks(1, 'click'),
    doubleClick: clicks(2, 'double-click'),
  };
  return mouse;
}

/** @internal */
export function turnWheel(tab: TabHandle, dx: number, dy: number): void {
  assertShape(dx, PIXELS, 'dx');
  assertShape(dy, PIXELS, 'dy');
  const turn = { does: 'wheel', deltaX: Math.round(dx), deltaY: Math.round(dy) } as const;
  tab.call('mouse', turn, { what: `turn the wheel by ${dx}, ${dy}` });
}
