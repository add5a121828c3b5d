import { assertShape, record } from '../../base/shape';
import type { Action } from '../../bridge/actions';
import { parseKeys } from '../browser/keys';
import {
  describeDetails,
  modifierKeys,
  MODIFIERS,
  POSITION,
  type ClickOptions,
  type DragOptions,
} from '../browser/mouse-options';
import { RunningTest } from '../calls/running-test';
import type { Callback } from '../calls/callback';
import { subjectOf, subjects } from '../calls/subject';
import { describePattern, toPattern, toText, type TextMatch } from '../pattern';
import { gatherFiles, type MemoryFile } from './files';

function act<Q extends object>(
  query: Q,
  verb: string,
  action: Action,
  callback?: Callback,
  { entered, details = '' }: { entered?: string; details?: string } = {},
): Q {
  const { tab, locator, description } = subjectOf(query);
  const described = { what: `${verb} ${description}${details}`, entered };
  if (callback === undefined || (action.verb !== 'click' && action.verb !== 'submit')) {
    tab.perform('act', { locator, action }, described, callback);
  } else {
    // A test that calls done by itself may not be counting on the navigation.
    const holds = !RunningTest.require().options.takesDone;
    tab.start(
      [
        ['act', { locator, action }],
        ['navigation', { sinceLastCall: true }],
      ],
      described,
      callback,
      holds,
    );
  }
  return query;
}

/** Options come before the callback, and either may be left out. */
type WithOptions<Options> = [options?: Options | Callback, callback?: Callback];

const apart = <Options extends object>([first, second]: WithOptions<Options>): [
  Partial<Options>,
  Callback?,
] =>
  typeof first === 'function'
    ? [{}, first as Callback]
    : [first === undefined ? {} : first, second];

function actWithMouse<Q extends object>(
  query: Q,
  words: string,
  verb: 'click' | 'doubleClick' | 'rightClick' | 'hover',
  given: WithOptions<ClickOptions>,
): Q {
  const [options, callback] = apart(given);
  assertShape(options, record({ position: POSITION, modifiers: MODIFIERS }), 'options');
  const action = { verb, position: options.position, modifiers: modifierKeys(options.modifiers) };
  return act(query, words, action, callback, { details: describeDetails(options) });
}

/**
 * What a person can do to an element. Each action takes the first match that they could use, waits until it
 * can be used, and returns after any navigation that it started. Given a callback, it returns at once.
 */
export abstract class QueryActions {
  /**
   * The callback runs after the next navigation.
   * @example $({ button: 'Save' }).click();
   */
  click(callback?: Callback): this;
  /** @example $('canvas').click({ position: { x: 30, y: 40 }, modifiers: ['Shift'] }); */
  click(options: ClickOptions, callback?: Callback): this;
  click(...given: WithOptions<ClickOptions>): this {
    return actWithMouse(this, 'click', 'click', given);
  }

  /** Clicks it twice in quick succession. */
  doubleClick(callback?: Callback): this;
  doubleClick(options: ClickOptions, callback?: Callback): this;
  doubleClick(...given: WithOptions<ClickOptions>): this {
    return actWithMouse(this, 'double-click', 'doubleClick', given);
  }

  /** Clicks it with the right button. */
  rightClick(callback?: Callback): this;
  rightClick(options: ClickOptions, callback?: Callback): this;
  rightClick(...given: WithOptions<ClickOptions>): this {
    return actWithMouse(this, 'right-click', 'rightClick', given);
  }

  /** Moves the mouse onto it. */
  hover(callback?: Callback): this;
  hover(options: ClickOptions, callback?: Callback): this;
  hover(...given: WithOptions<ClickOptions>): this {
    return actWithMouse(this, 'hover over', 'hover', given);
  }

  /**
   * Touches the element with a finger. The user needs the option `touch`.
   * @example $({ button: 'Menu' }).tap();
   */
  tap(callback?: Callback): this;
  tap(options: Pick<ClickOptions, 'position'>, callback?: Callback): this;
  tap(...given: WithOptions<Pick<ClickOptions, 'position'>>): this {
    const [options, callback] = apart(given);
    assertShape(options, record({ position: POSITION }), 'options');
    const action = { verb: 'tap', position: options.position } as const;
    return act(this, 'tap', action, callback, { details: describeDetails(options) });
  }

  /** Scrolls until the element is in view, in its frame and in the pages around that. */
  scrollIntoView(callback?: Callback): this {
    return act(this, 'scroll to', { verb: 'scrollIntoView' }, callback);
  }

  /** Gives it the keyboard's focus. */
  focus(callback?: Callback): this {
    return act(this, 'focus', { verb: 'focus' }, callback);
  }

  /**
   * Takes the focus away, and gives it to no other element. It fails if the element does not have it.
   * @example $({ field: 'Email' }).fill('ann@').blur();
   */
  blur(callback?: Callback): this {
    return act(this, 'blur', { verb: 'blur' }, callback);
  }

  /**
   * Leaves exactly this text in a field, or a formatting of it. Also sets a slider or a date's segments.
   * @example $({ field: 'Born' }).fill('1999-12-31');
   */
  fill(value: string | number, callback?: Callback): this {
    const text = toText(value, 'The value to fill in');
    return act(this, 'fill', { verb: 'fill', text }, callback, { entered: text });
  }

  /** Empties a field. */
  clear(callback?: Callback): this {
    return act(this, 'clear', { verb: 'fill', text: '' }, callback);
  }

  /** Types a key at a time, where a click after the text would leave the caret. `\n` is Enter. */
  type(value: string | number, callback?: Callback): this {
    const text = toText(value, 'The text to type');
    return act(this, 'type in', { verb: 'type', text }, callback, { entered: text });
  }

  /**
   * Presses a key, or several together, with the focus in it.
   * @example $({ field: 'Search' }).press('Control+A');
   */
  press(keys: string, callback?: Callback): this {
    const chord = toText(keys, 'The key to press');
    return act(this, `press ${chord} in`, { verb: 'press', keys: parseKeys(chord) }, callback);
  }

  /** Checks a checkbox, a radio button or a switch, or selects an `<option>`, unless it is so already. */
  check(callback?: Callback): this {
    return act(this, 'check', { verb: 'check', checked: true }, callback);
  }

  /** Clears a checkbox, a switch or an option, unless it is clear already. */
  uncheck(callback?: Callback): this {
    return act(this, 'uncheck', { verb: 'check', checked: false }, callback);
  }

  /**
   * Chooses in a drop-down or a list of any kind, by their text or else their value.
   * @example $({ field: 'Country' }).select('Peru');
   */
  select(choice: TextMatch | number | TextMatch[], callback?: Callback): this {
    const options = [choice].flat().map((option) => toPattern(option, 'The option to select'));
    const verb = `select ${options.map(describePattern).join(', ') || 'nothing'} in`;
    return act(this, verb, { verb: 'select', options }, callback);
  }

  /** Submits a form, by its button if it has one. The callback runs after the next navigation. */
  submit(callback?: Callback): this {
    return act(this, 'submit', { verb: 'submit' }, callback);
  }

  /**
   * Attaches files, or one folder, to an input or to the chooser that a button opens. A path is found from the working
   * directory or else beside the feature file.
   * @example $({ field: 'Stock' }).upload({ name: 'stock.csv', content: 'tea,2' });
   */
  upload(paths: string | MemoryFile | (string | MemoryFile)[], callback?: Callback): this {
    const { files, isFolder, names } = gatherFiles(paths, 'upload');
    const action = { verb: 'upload', files, isFolder } as const;
    return act(this, `upload ${names || 'nothing'} to`, action, callback);
  }

  /**
   * Drops files on an element, as from outside the browser. It fails unless the page takes them.
   * @example $({ text: 'Drop a photo here' }).drop('fixtures/me.png');
   */
  drop(files: string | MemoryFile | (string | MemoryFile)[], callback?: Callback): this {
    const { files: found, names } = gatherFiles(files, 'drop');
    if (found.length === 0) throw new TypeError('drop needs at least one file.');
    return act(this, `drop ${names} on`, { verb: 'drop', files: found }, callback);
  }

  /**
   * Drags it onto another element of the same page or frame.
   * @example $({ text: 'Milk' }).dragTo($('#basket'));
   */
  dragTo(destination: QueryActions, callback?: Callback): this;
  /** @example $('#knob').dragTo($('#track'), { targetPosition: { x: 120, y: 4 } }); */
  dragTo(destination: QueryActions, options: DragOptions, callback?: Callback): this;
  dragTo(destination: QueryActions, ...given: WithOptions<DragOptions>): this {
    const [options, callback] = apart(given);
    assertShape(options, record({ sourcePosition: POSITION, targetPosition: POSITION }), 'options');
    const { sourcePosition: position, targetPosition } = options;
    const [from, to] = [subjectOf(this), subjects.get(destination)];
    if (
      to?.tab.state !== from.tab.state ||
      JSON.stringify(to.locator.frames) !== JSON.stringify(from.locator.frames)
    ) {
      throw new TypeError(
        'dragTo takes a query from the same page and frame, such as $("#basket").',
      );
    }
    const described = {
      what: `drag ${from.description}${describeDetails({ position })} to ${to.description}${describeDetails({ position: targetPosition })}`,
    };
    from.tab.perform(
      'act',
      { locator: from.locator, action: { verb: 'drag', to: to.locator, position, targetPosition } },
      described,
      callback,
    );
    return this;
  }
}
