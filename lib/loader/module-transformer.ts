import type TS from 'typescript';

/** Names that CommonJS supplies, and that an ES module is free to declare for itself. */
const SUPPLIED = new Set(['require', 'module', 'exports', '__dirname', '__filename']);

export interface Found {
  awaitsAtTopLevel: boolean;
  /** What the `import` and `export` statements name. */
  imported: string[];
}

/** Bridges what TypeScript leaves alone when it turns an ES module into CommonJS. */
export function moduleTransformer(
  ts: typeof TS,
  findings: () => Found,
): TS.TransformerFactory<TS.SourceFile> {
  return (context) => (source) => {
    const { factory } = context;
    const found = findings();
    const onModule = (name: string): TS.Expression =>
      factory.createPropertyAccessExpression(factory.createIdentifier('module'), name);
    const declared = source.statements
      .filter(ts.isVariableStatement)
      .filter((statement) => !statement.modifiers?.length)
      .flatMap((statement) => statement.declarationList.declarations)
      .flatMap(({ name }) => (ts.isIdentifier(name) && SUPPLIED.has(name.text) ? [name.text] : []));

    const visit = (node: TS.Node, parent: TS.Node, inFunction: boolean): TS.Node => {
      const awaits =
        ts.isAwaitExpression(node) || (ts.isForOfStatement(node) && node.awaitModifier);
      if (awaits && !inFunction) found.awaitsAtTopLevel = true;
      if (ts.isStringLiteral(node) && (parent as TS.ImportDeclaration).moduleSpecifier === node)
        found.imported.push(node.text);
      if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword)
        return onModule('importMeta');
      if (ts.isShorthandPropertyAssignment(node) && declared.includes(node.name.text)) {
        return factory.createPropertyAssignment(
          node.name.text,
          factory.createIdentifier(`${node.name.text}$`),
        );
      }
      if (ts.isIdentifier(node) && declared.includes(node.text)) {
        const isKey =
          (parent as TS.NamedDeclaration).name === node &&
          !ts.isVariableDeclaration(parent) &&
          !ts.isParameter(parent);
        return isKey ? node : factory.createIdentifier(`${node.text}$`);
      }
      const inner = inFunction || ts.isFunctionLike(node);
      const visited = ts.visitEachChild(node, (child) => visit(child, node, inner), context);
      if (!ts.isCallExpression(visited) || visited.expression.kind !== ts.SyntaxKind.ImportKeyword)
        return visited;
      // The same function may be sent to a page, where import() has to stay what it is.
      const isNode = factory.createStrictEquality(
        factory.createTypeOfExpression(factory.createIdentifier('__specfordImport')),
        factory.createStringLiteral('function'),
      );
      const importer = factory.createConditionalExpression(
        isNode,
        undefined,
        factory.createIdentifier('__specfordImport'),
        undefined,
        factory.createIdentifier('((address) => import(address))'),
      );
      return factory.createCallExpression(
        factory.createParenthesizedExpression(importer),
        undefined,
        visited.arguments,
      );
    };
    return ts.visitEachChild(source, (child) => visit(child, source, false), context);
  };
}
