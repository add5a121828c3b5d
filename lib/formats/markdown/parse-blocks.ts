import type { Compilation, Define, Source } from '../spec/compilation';
import { parseSpec } from '../spec/parsing/parse';
import type { Statement, StatementOf } from '../spec/tree';
import { placeIn, type Block, type Section } from './document';

export interface ParsedBlock {
  statements: Statement[];
  source: Source;
}

/** A block of comments says nothing, which in a file would be a mistake. */
const isAllComments = ({ code }: Block): boolean =>
  /^(\s*(--|\/\/).*|\s*)$/.test(code.replace(/^\s*(--|\/\/).*\n/gm, ''));

/**
 * Parses each .spec block of a document. Defines are known in all of it, and a block that has nothing else is taken out
 * of its section, so that its heading is no test.
 */
export function parseSpecBlocks(root: Section, compilation: Compilation): Map<Block, ParsedBlock> {
  const { file } = compilation;
  const parsed = new Map<Block, ParsedBlock>();
  const [defines, fixtures] = [new Map<string, Define>(), new Set<string>()];
  const parse = (block: Block): Statement[] => {
    const source: Source = {
      file,
      defines,
      placeOf: ({ line, column }) => ({ file, ...placeIn(block, line - 1, column - 1) }),
    };
    const result = isAllComments(block) ? { statements: [] } : parseSpec(block.code, fixtures);
    for (const mistake of 'diagnostics' in result ? result.diagnostics : [])
      compilation.report({ ...mistake, ...source.placeOf(mistake) });
    const statements = 'statements' in result ? result.statements : [];
    parsed.set(block, { statements, source });
    compilation.link(source, statements);
    return statements;
  };
  const visit = (section: Section): void => {
    section.blocks = section.blocks.filter((block) => {
      const statements = block.language === 'spec' ? parse(block) : [];
      return statements.length === 0 || statements.some(({ type }) => !/^(define|use)$/.test(type));
    });
    section.sections.forEach(visit);
  };
  visit(root);
  const sources = [...parsed.values()].map(({ source }) => source);
  const isIncomplete = compilation.diagnostics.length > 0;
  for (const source of sources) source.isIncomplete = isIncomplete;
  if (sources[0]) compilation.checkDefines(sources[0]);
  return parsed;
}

export const scenariosIn = (statements: Statement[]): StatementOf<'scenario'>[] =>
  statements.flatMap((one) =>
    one.type === 'scenario' ? [one] : one.type === 'on' ? scenariosIn(one.body) : [],
  );

/** The statements with the lines of one scenario in its place, and without the others. */
export const withScenario = (statements: Statement[], chosen: Statement | undefined): Statement[] =>
  statements.flatMap((one): Statement[] => {
    if (one.type === 'scenario') return one === chosen ? one.body : [];
    if (one.type !== 'on') return [one];
    const body = withScenario(one.body, chosen);
    const tables = body.filter(({ type }) => type === 'examples');
    return body.length > 0 ? [...tables, { ...one, body }] : [];
  });
