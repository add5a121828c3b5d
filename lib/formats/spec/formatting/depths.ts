import { flattened, type Statement } from '../tree';

/** These are about the whole file or scenario, and so never belong to a visit. */
const isApart = (statement: Statement): boolean =>
  /^(visit|use|define|parallel|examples)$/.test(statement.type) ||
  flattened([statement]).some(({ type }) => type === 'scenario');

/** Where nothing is indented under a visit, one of these ends the lines that are about its page. */
const BEGINS_ANEW = /^(as|follow|afterwards|require|tags)$/;

/**
 * How many levels each statement is to be indented. A block's come from the tree. A visit is no block, so its lines are
 * those that the writer has indented under it.
 */
export function depthsOf(
  statements: Statement[],
  depth = 0,
  depths = new Map<Statement, number>(),
): Map<Statement, number> {
  let visit: { column: number; isFlat: boolean } | undefined;
  for (const [index, statement] of statements.entries()) {
    const { type, column, source } = statement;
    // A line with a mistake, which an editor's outline must get past.
    if (source === '') {
      depths.set(statement, depth);
      continue;
    }
    const isUnder = visit?.isFlat ? !BEGINS_ANEW.test(type) : column > (visit?.column ?? Infinity);
    if (!isUnder || isApart(statement)) visit = undefined;
    const own = depth + (visit ? 1 : 0);
    depths.set(statement, own);
    if ('body' in statement) depthsOf(statement.body, own + 1, depths);
    if (type === 'visit')
      visit = { column, isFlat: (statements[index + 1]?.column ?? 0) <= column };
  }
  return depths;
}
