import { hasExtension } from '../../loader/extensions';
import { parseLeniently } from '../../formats/spec/parsing/parse';
import { flattened, type Diagnostic, type Statement } from '../../formats/spec/tree';
import { namesIn, type Name } from '../names/names-in';

/** Each .spec block of a document, padded so that its lines and columns are those of the document. */
function specBlocksIn(text: string): string[] {
  const { parseDocument, sectionsUnder } =
    require('../../formats/markdown/document') as typeof import('../../formats/markdown/document');
  return sectionsUnder(parseDocument(text.replace(/\r\n?/g, '\n')).root)
    .flatMap(({ blocks }) => blocks)
    .filter(({ language }) => language === 'spec')
    .map(({ code, line, margins }) => {
      const rows = code.split('\n').map((row, at) => ' '.repeat(margins[at] ?? 0) + row);
      return '\n'.repeat(line - 1) + rows.join('\n');
    });
}

/** A .spec file, or the .spec blocks of a Markdown feature, read as far as its mistakes allow. */
export class SpecFile {
  readonly lines: string[];
  readonly statements: Statement[];
  /** The statements with all that is under them, in the order of their lines. */
  readonly all: Statement[];
  readonly mistakes: Diagnostic[];
  /** The names that its `require` lines give. */
  readonly fixtures = new Set<string>();
  private foundNames: Name[] | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    this.lines = text.split(/\r\n?|\n/);
    const sources = hasExtension(path, ['.md']) ? specBlocksIn(text) : [text];
    const parsed = sources.map((source) => parseLeniently(source, this.fixtures));
    this.statements = parsed.flatMap(({ statements }) => statements);
    this.mistakes = parsed.flatMap(({ diagnostics }) => diagnostics);
    this.all = flattened(this.statements);
  }

  get names(): Name[] {
    return (this.foundNames ??= namesIn(this));
  }

  /** From 1. */
  line(line: number): string {
    return this.lines[line - 1] ?? '';
  }

  /** The statement of a line, after the blocks that it is in. */
  pathTo(line: number, statements = this.statements): Statement[] {
    const last = statements.findLast((statement) => statement.line <= line);
    if (!last) return [];
    return [last, ...('body' in last ? this.pathTo(line, last.body) : [])];
  }
}
