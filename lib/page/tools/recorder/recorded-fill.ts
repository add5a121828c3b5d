import type { LocatorStep } from '../../../bridge/locator';
import { NonRetryableError } from '../../answer';
import { chooseSelector } from '../../selector-generator/choose-selector';
import { closestTo, isConnected, matches } from '../../dom/tree';
import { focusHolderOf, takesText } from '../../fields/keyboard';
import { segmentValueOf } from '../../fields/segments';
import { valueOf } from '../../fields/value';
import { isReadOnly, isTextBox, segmentsIn } from '../../seeing/controls';
import { isSecret } from '../../seeing/state';
import { lookAgain, newId, REACTION_TIME, reportAction, withdraw } from './outbox';

export const STEPPED = `[role~=slider], [role~=spinbutton], input:is([type=range], [type=number],
  [type=date], [type=time], [type=month], [type=week], [type=datetime-local], [type=color])`;

/** A "Show" button makes a password box an ordinary one. */
const secrets = new WeakSet<Element>();

export function holdsSecret(field: Element): boolean {
  if ([field, ...segmentsIn(field)].some(isSecret)) secrets.add(field);
  return secrets.has(field);
}

/** The field that input in this element goes to. The parts of a date or a code are one field. */
export function fieldTaking(element: Element): Element | undefined {
  const holder = focusHolderOf(element);
  if (!takesText(holder) && !matches(holder, STEPPED)) return undefined;
  if (isReadOnly(holder)) return undefined;
  const group = closestTo(holder, 'fieldset, [role~=group]');
  const segments = group ? segmentsIn(group) : [];
  const isCode =
    segments.length > 3 &&
    segments.every(
      (box) => (box as HTMLInputElement).maxLength <= 1 && segmentValueOf(box).length <= 1,
    );
  return segments.includes(holder) && (isCode || !isTextBox(holder)) ? group : holder;
}

export function readValue(field: Element): string | undefined {
  try {
    return isConnected(field) ? valueOf(field) : undefined;
  } catch (error) {
    if (error instanceof NonRetryableError) return undefined;
    throw error;
  }
}

/** All that a person does to one field in a row, which is one `fill`. */
export class RecordedFill {
  static current: RecordedFill | undefined;
  readonly id = newId();
  readonly steps: LocatorStep[];
  /** Set by a key that deletes. Otherwise an empty field is the page's doing. */
  mayBeEmptied = false;
  private changedAt = 0;
  private reported: string | undefined;

  /** `replaces` are the recorded actions that only led to the field. */
  private constructor(
    readonly field: Element,
    private readonly initial: string | undefined,
    private readonly replaces: string[],
  ) {
    this.steps = chooseSelector(field);
    this.reported = initial;
  }

  /** With `hasChanged`, what the field held before is not known. */
  static in(field: Element, replaces: string[] = [], hasChanged = false): RecordedFill {
    if (RecordedFill.current?.field !== field) {
      RecordedFill.end();
      RecordedFill.current = new RecordedFill(
        field,
        hasChanged ? undefined : readValue(field),
        replaces,
      );
    }
    return RecordedFill.current;
  }

  static end(): void {
    const { current } = RecordedFill;
    if (current && performance.now() - current.changedAt < REACTION_TIME) current.read();
    RecordedFill.current = undefined;
  }

  /** Masks and editors change the value after the event, or in its place. */
  follow(): void {
    this.changedAt = performance.now();
    lookAgain(() => RecordedFill.current === this && this.read());
  }

  read(): void {
    const text = readValue(this.field);
    if (text === undefined || text === this.reported || (text === '' && !this.mayBeEmptied)) return;
    this.reported = text;
    const { id, replaces } = this;
    if (text === this.initial) return withdraw(id);
    const isSecret = text !== '' && holdsSecret(this.field);
    reportAction(this.steps, { verb: 'fill', text }, { id, replaces, isSecret });
  }
}
