import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { displayPath } from '../../base/display-path';
import { quote } from '../../base/quote';
import type { Action } from '../../bridge/actions';
import { parseKeys } from '../browser/keys';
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
  entered?: string,
): Q {
  const { tab, locator, description, once } = subjectOf(query);
  const described = { what: `${verb} ${description}`, entered, once };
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

/**
 * What a person can do to an element. Each action takes the first visible match, waits until it
 * can be used, and returns after any navigation that it started. Given a callback, it returns at once.
 */
export abstract class QueryActions {
  /**
   * The callback runs after the next navigation.
   * @example $({ button: 'Save' }).click();
   */
  click(callback?: Callback): this {
    return act(this, 'click', { verb: 'click' }, callback);
  }

  doubleClick(callback?: Callback): this {
    return act(this, 'double-click', { verb: 'doubleClick' }, callback);
  }

  rightClick(callback?: Callback): this {
    return act(this, 'right-click', { verb: 'rightClick' }, callback);
  }

  hover(callback?: Callback): this {
    return act(this, 'hover over', { verb: 'hover' }, callback);
  }

  focus(callback?: Callback): this {
    return act(this, 'focus', { verb: 'focus' }, callback);
  }

  /**
   * Replaces a field's content.
   * @example $({ field: 'Born' }).fill('1999-12-31');
   */
  fill(value: string | number, callback?: Callback): this {
    const text = toText(value, 'The value to fill in');
    return act(this, 'fill', { verb: 'fill', text }, callback, text);
  }

  /** Types a key at a time, after what is there. `\n` is Enter. */
  type(value: string | number, callback?: Callback): this {
    const text = toText(value, 'The text to type');
    return act(this, 'type in', { verb: 'type', text }, callback, text);
  }

  /** @example $({ field: 'Search' }).press('Control+A'); */
  press(keys: string, callback?: Callback): this {
    const chord = toText(keys, 'The key to press');
    return act(this, `press ${chord} in`, { verb: 'press', keys: parseKeys(chord) }, callback);
  }

  /** Checks a checkbox or a radio button, or selects an `<option>`, unless it is so already. */
  check(callback?: Callback): this {
    return act(this, 'check', { verb: 'check', checked: true }, callback);
  }

  uncheck(callback?: Callback): this {
    return act(this, 'uncheck', { verb: 'check', checked: false }, callback);
  }

  /**
   * Chooses options of a `<select>`, by their text or else their value.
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

  /** Attaches files, found from the working directory or else beside the feature file. */
  upload(paths: string | string[], callback?: Callback): this {
    const names = [paths].flat().map((path) => toText(path, 'The path to upload'));
    const verb = `upload ${names.map(quote).join(', ') || 'nothing'} to`;
    return act(this, verb, { verb: 'upload', paths: names.map(findUpload) }, callback);
  }

  /** @example $({ text: 'Milk' }).dragTo($('#basket')); */
  dragTo(destination: QueryActions, callback?: Callback): this {
    const [from, to] = [subjectOf(this), subjects.get(destination)];
    if (
      to?.tab !== from.tab ||
      JSON.stringify(to.locator.frames) !== JSON.stringify(from.locator.frames)
    ) {
      throw new TypeError(
        'dragTo takes a query from the same page and frame, such as $("#basket").',
      );
    }
    const described = { what: `drag ${from.description} to ${to.description}`, once: from.once };
    from.tab.perform(
      'act',
      { locator: from.locator, action: { verb: 'drag', to: to.locator } },
      described,
      callback,
    );
    return this;
  }
}
