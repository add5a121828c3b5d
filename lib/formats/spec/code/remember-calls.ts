import { literal } from '../../../base/text/literal';
import type { Call, Excerpt, StatementOf } from '../tree';
import { mailFilter } from './observation-calls';
import { targetCode, type Place } from './target-code';
import type { Values } from './values';

function excerptCode({ after, before, number }: Excerpt, values: Values): string {
  const entries = [
    after && `after: ${values.code(after)}`,
    before && `before: ${values.code(before)}`,
    number !== undefined && `number: ${number === 'only' ? literal(number) : number}`,
  ].filter(Boolean);
  return entries.length > 0 ? `, { ${entries.join(', ')} }` : '';
}

/** `helperCall` gives the code that calls a helper. */
export function rememberCalls(
  { what, excerpt }: StatementOf<'remember'>,
  key: string,
  place: Place,
  values: Values,
  helperCall: (call: Call) => string,
): string[] {
  const { remembered } = values;
  const keep = (code: string): string =>
    `${remembered.variable}.remember(${literal(key)}, ${code}${excerptCode(excerpt, values)})`;
  switch (what.of) {
    case 'text':
    case 'value': {
      const query = targetCode(what.target, place, values);
      // A page often draws the element first, and fills it in afterwards.
      const isFilled = `${query}.whenIdle.should.have.${what.of === 'text' ? 'visibleText' : 'value'}(/\\S/)`;
      return [isFilled, keep(what.of === 'text' ? `${query}.scope.texts[0]` : `${query}.value`)];
    }
    case 'url':
    case 'title':
      return [keep(`${place.windows.place.browser}.whenIdle.${what.of}`)];
    case 'unique':
      return [keep('context.unique()')];
    case 'address':
      return [keep('context.inbox.address()')];
    case 'email':
      return [keep(`context.inbox.waitFor(${mailFilter(what.mail, values)}).text`)];
    case 'result':
      return [keep(helperCall(what.call))];
    case 'given':
      return [keep(values.code(what.value))];
  }
}
