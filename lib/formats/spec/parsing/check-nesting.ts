import type { Diagnostic, Statement } from '../tree';

const SAYS_NOTHING = /^(examples|tags|afterwards|require)$/;

function mistakeIn(
  statement: Statement,
  around: Statement[],
  earlier: Statement[],
): string | undefined {
  const { type } = statement;
  const parent = around.at(-1);
  const isIn = (outer: Statement['type']): boolean => around.some((one) => one.type === outer);
  const under = parent && `under the ${parent.type} of line ${parent.line}`;
  if (parent && /^(use|define|parallel)$/.test(type))
    return `A ${type} line is for the whole file, and cannot be ${under}. Take its indent away.`;
  if (type === 'scenario' && around.some((one) => one.type !== 'on'))
    return `A scenario cannot be ${under}. Take its indent away.`;
  if (type === 'scenario' && statement.body.every((one) => SAYS_NOTHING.test(one.type)))
    return 'This scenario does nothing, so it would prove nothing.';
  if (type === 'examples' && parent && parent.type !== 'scenario')
    return `Examples belong straight under their scenario, and not ${under}.`;
  if (type === 'examples' && earlier.some((one) => one.type === type))
    return 'There are examples already. Put all the rows in one table.';
  if (type === 'tags' && (isIn('define') || isIn('afterwards') || parent?.type === 'on'))
    return `Tags are for a file or a scenario, and cannot be ${under}.`;
  return /^(afterwards|skip)$/.test(type) && isIn('afterwards')
    ? `This cannot be ${under}.`
    : undefined;
}

/** Finds the lines that are under one that they cannot be under. */
export const checkNesting = (statements: Statement[], around: Statement[] = []): Diagnostic[] =>
  statements.flatMap((statement, index) => {
    const { line, column, type } = statement;
    const message = mistakeIn(
      statement,
      around,
      type === 'examples' ? statements.slice(0, index) : [],
    );
    if (message) return { line, column, message };
    return 'body' in statement ? checkNesting(statement.body, [...around, statement]) : [];
  });
