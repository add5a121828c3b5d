import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { displayPath } from '../../base/display-path';
import { quote } from '../../base/text/quote';
import { assertShape, record } from '../../base/shape';
import type { Action } from '../../bridge/actions';
import { parseKeys } from '../browser/keys';
import {
  describeManner,
  modifierKeys,
  MODIFIERS,
  POSITION,
  type ClickOptions,
  type DragOptions,
} from '../browser/mouse-options';
import { Activity } from '../calls/activity';
import type { Callback } from '../calls/callback';
import { subjectOf, subjects } from '../calls/subject';
import { host } from '../host';
import { describePattern, toPattern, toText, type TextMatch } from '../pattern';

function findUpload(path: string): string {
  const places = [resolve(path), resolve(dirname(host.currentFile()), path)];
  const found = places.find((place) => statSync(place, { throwIfNoEntry: false })?.isFile());
  if (found) return found;
  throw new Error(
    `There is no file to upload at ${[...new Set(places.map(displayPath))].join(' or ')}.`,
  );
}

function act<Q extends object>(
  query: Q,
  verb: string,
  action: Action,
  callback?: Callback,
  { entered, manner = '' }: { entered?: string; manner?: string } = {},
): Q {
  const { tab, locator, description, once } = subjectOf(query);
  const described = { what: `${verb} ${description}${manner}`, entered, once };
  if (callback === undefined || (action.verb !== 'click' && action.verb !== 'submit')) {
    tab.perform('act', { locator, action }, described, callback);
  } else {
    // A test that calls done by itself may not be counting on the navigation.
    const holds = !Activity.require().options.takesDone;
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
  return act(query, words, action, callback, { manner: describeManner(options) });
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

  doubleClick(callback?: Callback): this;
  doubleClick(options: ClickOptions, callback?: Callback): this;
  doubleClick(...given: WithOptions<ClickOptions>): this {
    return actWithMouse(this, 'double-click', 'doubleClick', given);
  }

  rightClick(callback?: Callback): this;
  rightClick(options: ClickOptions, callback?: Callback): this;
  rightClick(...given: WithOptions<ClickOptions>): this {
    return actWithMouse(this, 'right-click', 'rightClick', given);
  }

  hover(callback?: Callback): this;
  hover(options: ClickOptions, callback?: Callback): this;
  hover(...given: WithOptions<ClickOptions>): this {
    return actWithMouse(this, 'hover over', 'hover', given);
  }

  /** Scrolls until the element is in view, in its frame and in the pages around that. */
  scrollIntoView(callback?: Callback): this {
    return act(this, 'scroll to', { verb: 'scrollIntoView' }, callback);
  }

  focus(callback?: Callback): this {
    return act(this, 'focus', { verb: 'focus' }, callback);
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

  /** @example $({ field: 'Search' }).press('Control+A'); */
  press(keys: string, callback?: Callback): this {
    const chord = toText(keys, 'The key to press');
    return act(this, `press ${chord} in`, { verb: 'press', keys: parseKeys(chord) }, callback);
  }

  /** Checks a checkbox, a radio button or a switch, or selects an `<option>`, unless it is so already. */
  check(callback?: Callback): this {
    return act(this, 'check', { verb: 'check', checked: true }, callback);
  }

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

  /** Attaches files to an input, or to the chooser that a button opens. They are found from the working directory or else beside the feature file. */
  upload(paths: string | string[], callback?: Callback): this {
    const names = [paths].flat().map((path) => toText(path, 'The path to upload'));
    const verb = `upload ${names.map(quote).join(', ') || 'nothing'} to`;
    return act(this, verb, { verb: 'upload', paths: names.map(findUpload) }, callback);
  }

  /** @example $({ text: 'Milk' }).dragTo($('#basket')); */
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
      what: `drag ${from.description}${describeManner({ position })} to ${to.description}${describeManner({ position: targetPosition })}`,
      once: from.once,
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
