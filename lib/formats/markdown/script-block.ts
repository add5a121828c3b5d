import { eachMapping, TraceMap } from '@jridgewell/trace-mapping';
import type TS from 'typescript';
import { literal } from '../../base/text/literal';
import { loadCoffeeScript } from '../../loader/coffeescript';
import type { Diagnostic, Position } from '../spec/tree';
import { placeIn, type Block } from './document';
import type { Line, Piece } from './piece';

/** What a block needs from the document around it. */
export interface ScriptHost {
  report(diagnostic: Diagnostic): void;
  /** Takes an import to the top of the file. `name` is the variable that it gives, if any. */
  hoist(line: Line, name?: string): void;
}

function fromCoffee(block: Block, known: Set<string>, around: ScriptHost): Line[] {
  try {
    // Told of the earlier variables, it assigns to them in place of declaring its own.
    const { js, v3SourceMap } = loadCoffeeScript().compile(block.code, {
      bare: true,
      sourceMap: true,
      locals: [...known],
    });
    const lines: Line[] = js.split('\n').map((code) => ({ code }));
    eachMapping(new TraceMap(v3SourceMap), ({ generatedLine, originalLine, originalColumn }) => {
      const line = lines[generatedLine - 1];
      if (line && originalLine) line.from ??= placeIn(block, originalLine - 1, originalColumn ?? 0);
    });
    return lines;
  } catch (error) {
    const { location, message } = error as Error & {
      location?: { first_line: number; first_column: number };
    };
    if (!location) throw error;
    around.report({ ...placeIn(block, location.first_line, location.first_column), message });
    return [];
  }
}

/** One import for each name, so that two tests may import the same. */
function importsIn(
  ts: typeof TS,
  { importClause: clause, moduleSpecifier, attributes }: TS.ImportDeclaration,
): [string, string?][] {
  const from = `${literal((moduleSpecifier as TS.StringLiteral).text)}${attributes ? ` ${attributes.getText()}` : ''};`;
  if (!clause) return [[`import ${from}`]];
  const { name, namedBindings: bindings } = clause;
  const named = bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
  const parts: [string, string][] = named.map((one) => [`{ ${one.getText()} }`, one.name.text]);
  if (name) parts.push([name.text, name.text]);
  if (bindings && ts.isNamespaceImport(bindings))
    parts.push([bindings.getText(), bindings.name.text]);
  return parts.map(([part, local]) => [
    `import ${clause.isTypeOnly ? 'type ' : ''}${part} from ${from}`,
    local,
  ]);
}

function declaredBy(ts: typeof TS, statement: TS.Statement): string[] {
  const bound = (name: TS.BindingName): string[] =>
    ts.isIdentifier(name)
      ? [name.text]
      : name.elements.flatMap((one) => (ts.isOmittedExpression(one) ? [] : bound(one.name)));
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) => bound(name));
  const isNamed =
    ts.isFunctionDeclaration(statement) ||
    ts.isClassDeclaration(statement) ||
    ts.isEnumDeclaration(statement);
  return isNamed && statement.name ? [statement.name.text] : [];
}

/** Each block must be whole by itself, or one could take in the code after it. */
export function scriptPiece(block: Block, known: Set<string>, around: ScriptHost): Piece {
  const ts = require('typescript') as typeof TS;
  const isTyped = block.language === 'ts';
  const lines: Line[] =
    block.language === 'coffee'
      ? fromCoffee(block, known, around)
      : block.code
          .split('\n')
          .map((code, row) => ({ code, from: placeIn(block, row, 0), isVerbatim: true, isTyped }));
  let text = lines.map(({ code }) => code).join('\n');
  const source = ts.createSourceFile(
    isTyped ? 'block.ts' : 'block.js',
    `${text}\nexport {};`,
    ts.ScriptTarget.Latest,
    true,
  );
  const placeAt = (offset: number): Position => {
    const before = text.slice(0, offset).split('\n');
    const { from = placeIn(block, 0, 0), isVerbatim } = lines[before.length - 1] ?? {};
    return {
      line: from.line,
      column: from.column + (isVerbatim ? (before.at(-1)?.length ?? 0) : 0),
    };
  };
  const [mistake] = (source as unknown as { parseDiagnostics: TS.Diagnostic[] }).parseDiagnostics;
  if (mistake) {
    around.report({
      ...placeAt(mistake.start ?? 0),
      message: ts.flattenDiagnosticMessageText(mistake.messageText, ' '),
    });
    return { lines: [], names: [] };
  }
  const statements = source.statements.slice(0, -1);
  for (const statement of statements) {
    const [start, from] = [statement.getStart(), placeAt(statement.getStart())];
    if (/^export\b/.test(statement.getText()))
      around.report({
        ...from,
        message: 'A block is part of a test, and cannot export. Helpers go in the env file.',
      });
    if (!ts.isImportDeclaration(statement)) continue;
    for (const [code, name] of importsIn(ts, statement))
      around.hoist({ code, from, isTyped }, name);
    text =
      text.slice(0, start) + statement.getText().replace(/[^\n]/g, ' ') + text.slice(statement.end);
  }
  const bare = text.split('\n');
  return {
    // The semicolon keeps the next block from carrying this one's last line on.
    lines:
      statements.length > 0
        ? [...lines.map((line, row) => ({ ...line, code: bare[row] ?? '' })), { code: ';' }]
        : [],
    names: statements.flatMap((statement) => declaredBy(ts, statement)),
  };
}
