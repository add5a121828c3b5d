// The reference of calls and options, from the public types and their doc comments.
import { join } from 'node:path';
import ts from 'typescript';
import { root } from './fingerprint.mjs';

/** The types that have calls, each with its heading and the words that a test writes before a member. */
const RECEIVERS = [
  ['Feature', 'feature', 'feature.'],
  ['Context', 'context', 'context.'],
  ['Query', 'Queries', 'query.'],
  ['Assertion', 'Assertions', 'should.'],
  ['Browser', 'browser', 'browser.'],
  ['Mouse', 'browser.mouse', 'browser.mouse.'],
  ['Clock', 'browser.clock', 'browser.clock.'],
  ['Page', 'browser.page', 'browser.page.'],
  ['Http', 'context.http', 'context.http.'],
  ['Inbox', 'context.inbox', 'context.inbox.'],
  ['Wait', 'wait', 'wait.'],
  ['Memory', 'feature.memory()', 'memory.'],
];

const FORMAT =
  ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseSingleQuotesForStringLiteralType;

const DECLARED = ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias;

const isOwn = (node) =>
  node.getSourceFile().fileName.startsWith(join(root, 'lib').replaceAll('\\', '/'));
const isPublic = (node) =>
  !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) &&
  !ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal');

const oneLine = (text) =>
  text
    .replace(/\/\*\*[^]*?\*\//g, '')
    .replace(/\s+/g, ' ')
    .trim();
const fenced = (code) => `\`\`\`ts\n${code}\n\`\`\``;
const cell = (text) => oneLine(text).replaceAll('|', '\\|');
const codeCell = (text) => (text.includes('`') ? `\`\` ${cell(text)} \`\`` : `\`${cell(text)}\``);

function readTypes() {
  const entry = join(root, 'lib/index.ts');
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const program = ts.createProgram(
    [entry],
    ts.convertCompilerOptionsFromJson(config.compilerOptions, root).options,
  );
  const checker = program.getTypeChecker();
  const file = program.getSourceFile(entry);
  const original = (one) =>
    one.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(one) : one;
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(file)).map(original);
  const chai = checker.resolveName('Chai', file, ts.SymbolFlags.Namespace, false);
  const symbols = new Set([...exported, chai.exports.get('Assertion')]);
  // The types of options are as public as the options, though they are not exported.
  const addReferred = (node) => {
    const named = ts.isTypeReferenceNode(node) && checker.getSymbolAtLocation(node.typeName);
    const symbol = named && original(named);
    if (symbol && symbol.flags & DECLARED && isOwn(symbol.declarations[0])) symbols.add(symbol);
    ts.forEachChild(node, addReferred);
  };
  for (const { name, declarations } of exported)
    if (/(Config|Options|^Selector)$/.test(name)) addReferred(declarations[0]);
  return { checker, symbols: [...symbols] };
}

/** Gives the page's sections. Throws if a call has no doc comment. */
export function callReference() {
  const { checker, symbols } = readTypes();
  const undocumented = [];
  const commentOf = (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker));
  const membersOf = (symbol) =>
    checker
      .getPropertiesOfType(checker.getDeclaredTypeOfSymbol(symbol))
      .filter(
        ({ name, declarations = [] }) =>
          !/^(__|toString)/.test(name) &&
          declarations.some((node) => isOwn(node) && isPublic(node)),
      );

  /** As it is written in the source, where the checker would spell each alias out. */
  function typeText(symbol) {
    const written = symbol.declarations.find(isOwn).type;
    return written && !ts.isMethodSignature(written.parent)
      ? oneLine(written.getText()).replace(/^\| /, '')
      : checker.typeToString(checker.getTypeOfSymbol(symbol), undefined, FORMAT);
  }

  function entryFor(symbol, prefix) {
    const name = prefix + symbol.name;
    const signatures = checker
      .getTypeOfSymbol(symbol)
      .getCallSignatures()
      .filter(({ declaration }) => isOwn(declaration))
      .map(
        (one) =>
          name + checker.signatureToString(one, undefined, FORMAT).replaceAll(' | undefined', ''),
      );
    const examples = symbol
      .getJsDocTags(checker)
      .filter((tag) => tag.name === 'example')
      .map(({ text }) => ts.displayPartsToString(text).trim());
    if (!commentOf(symbol)) undocumented.push(name);
    const usage = signatures.length > 0 ? signatures : [`${name}: ${typeText(symbol)}`];
    const lines = usage.map((line) => `- \`${line.replace('<ArrayBufferLike>', '')}\``).join('\n');
    const example = examples.length > 0 && fenced(examples.join('\n'));
    return [`### ${name}`, commentOf(symbol), example, lines].filter(Boolean).join('\n\n');
  }

  function tableFor(symbol) {
    const [declaration] = symbol.declarations;
    const opening = `### ${symbol.name}\n\n${commentOf(symbol)}`;
    if (!ts.isInterfaceDeclaration(declaration))
      return `${opening}\n\n${fenced(declaration.getText().replace(/^export /, ''))}`;
    const bases = (declaration.heritageClauses ?? []).flatMap(({ types }) =>
      types.map((type) => type.getText()),
    );
    const listed = symbols.filter(({ name }) => bases.includes(name));
    const inherited = new Set(listed.flatMap(membersOf).map(({ name }) => name));
    const rows = membersOf(symbol)
      .filter(({ name }) => !inherited.has(name))
      .map((member) => {
        const key = member.name + (member.flags & ts.SymbolFlags.Optional ? '?' : '');
        return `| \`${key}\` | ${codeCell(typeText(member))} | ${cell(commentOf(member))} |`;
      });
    const links = listed.map(({ name }) => `[${name}](#${name.toLowerCase()})`).join(' and ');
    return [
      opening,
      links && `It also has the keys of ${links}.`,
      rows.length > 0 && ['| Key | Type | Meaning |', '| - | - | - |', ...rows].join('\n'),
    ]
      .filter(Boolean)
      .join('\n\n');
  }

  const isValue = ({ flags }) => flags & ts.SymbolFlags.Variable;
  const byName = (a, b) => a.name.localeCompare(b.name, 'en');
  const sections = [
    '## Functions',
    ...symbols.filter((one) => isValue(one) && commentOf(one)).map((one) => entryFor(one, '')),
    ...RECEIVERS.flatMap(([type, heading, prefix]) => [
      `## ${heading}`,
      ...membersOf(symbols.find(({ name }) => name === type))
        .sort(byName)
        .map((member) => entryFor(member, prefix)),
    ]),
    '## Options and results',
    ...symbols
      .filter((one) => !isValue(one) && !RECEIVERS.some(([type]) => type === one.name))
      .sort(byName)
      .map(tableFor),
  ];
  if (undocumented.length > 0)
    throw new Error(`These have no doc comment: ${undocumented.join(', ')}`);
  return sections.join('\n\n');
}
