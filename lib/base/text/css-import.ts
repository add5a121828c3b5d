const LAYER = /^layer(?:\(([^)]*)\)|(?![\w(-]))\s*/i;

function splitSupports(conditions: string): [supports: string | undefined, rest: string] {
  const opening = /^supports\(/i.exec(conditions)?.[0].length;
  for (let at = opening ?? Infinity, depth = 1; at < conditions.length; at++) {
    depth += conditions[at] === '(' ? 1 : conditions[at] === ')' ? -1 : 0;
    if (depth === 0) return [conditions.slice(opening, at), conditions.slice(at + 1).trim()];
  }
  return [undefined, conditions];
}

/** The rules of an imported sheet, as they apply under what follows its address: a layer, `supports()` and media. */
export function underConditions(rules: string, conditions: string): string {
  const layer = LAYER.exec(conditions);
  const [supports, media] = splitSupports(conditions.slice(layer?.[0].length));
  const wrappers = [
    layer && `@layer ${layer[1] ?? ''}`,
    supports && `@supports (${supports})`,
    media && `@media ${media}`,
  ];
  return wrappers.reduce<string>(
    (inner, wrapper) => (wrapper ? `${wrapper}{${inner}}` : inner),
    rules,
  );
}
