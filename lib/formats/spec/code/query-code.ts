import { literal } from '../../../base/text/literal';
import { splitSelector } from '../../../base/text/split-selector';

const LONGEST_JOINED_SELECTOR = 200;

export interface QueryCode {
  code: string;
  /** Set where one selector says all of it, so that the next can be joined on. */
  css?: string;
}

/** The code of a `query` line, inside the query above it if there is one. */
export function nestedQuery(parent: QueryCode | undefined, selector: string, $: string): QueryCode {
  const parts = splitSelector(selector, /,/);
  const joined = parent
    ? parent.css && parts.length === 1 && `${parent.css} ${selector}`
    : selector;
  if (joined && (!parent || joined.length <= LONGEST_JOINED_SELECTOR))
    return { code: `${$}(${literal(joined)})`, css: parts.length === 1 ? joined : undefined };
  // Joining comma lists would change their meaning, so those are searched one inside the other.
  const inside = parts.map((part) =>
    splitSelector(part, /[\s>+~]/).length > 1 && !/^[>+~]/.test(part) ? `:scope ${part}` : part,
  );
  return { code: `${parent?.code}.find(${literal(inside.join(', '))})` };
}
