import { isExpression } from '../../dsl/browser/evaluate';

/** The source of a function for the page, in which each key of `values` is a variable. */
export function using(values: Record<string, unknown>, block: unknown): string {
  const names = Object.keys(values);
  const invalid = names.find(
    (name) =>
      !/^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) ||
      !isExpression(`function (${name}) {}`),
  );
  if (invalid !== undefined)
    throw new TypeError(`using needs keys that can name variables, unlike "${invalid}".`);
  if (typeof block !== 'function' && typeof block !== 'string')
    throw new TypeError('using needs a function, or its source.');
  const written = String(block);
  const isFunction =
    /^\s*\(?\s*(async\b|function\b|[\w$]+\s*=>|\([^)]*\)\s*=>)/.test(written) &&
    isExpression(written);
  const source = isFunction ? written : `function () {\n${written}\n}`;
  const args = Object.values(values).map((value) => JSON.stringify(value) ?? 'undefined');
  return `function () { return (function (${names.join(', ')}) { return (${source}\n); })(${args.join(', ')}).apply(this, arguments); }`;
}
