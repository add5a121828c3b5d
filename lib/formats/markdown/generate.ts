import { basename } from 'node:path';
import { readText } from '../../base/files/read-text';
import { literal } from '../../base/text/literal';
import { tagsCode } from '../spec/code/lines';
import { Compilation, type Surroundings } from '../spec/compilation';
import type { Diagnostic, Statement, StatementOf } from '../spec/tree';
import { parseDocument, type Block, type Section } from './document';
import { parseSpecBlocks, scenariosIn, withScenario, type ParsedBlock } from './parse-blocks';
import type { Line, Piece } from './piece';
import { scriptPiece, type ScriptHost } from './script-block';
import { SpecBlocks, USERS } from './spec-blocks';

const runsAnything = ({ blocks, sections }: Section): boolean =>
  blocks.length > 0 || sections.some(runsAnything);

const describing = ({ title, line }: Section): Line => ({
  code: `describe(${literal(title)}, () => {`,
  from: { line, column: 1 },
});

/** Each `#` heading is a feature. A document with none is one feature, named after its file. */
function featuresOf(root: Section, file: string): Section[] {
  const tops = root.sections.filter(runsAnything);
  if (tops.length > 0 && tops.every(({ level }) => level === 1))
    return tops.map((top) => ({
      ...top,
      tags: [...root.tags, ...top.tags],
      blocks: [...root.blocks, ...top.blocks],
    }));
  const title = root.sections.find(({ level }) => level === 1)?.title;
  return [{ ...root, title: title ?? basename(file).replace(/\.feature\.md$/i, '') }];
}

/** Writes the TypeScript that a document stands for. Set-up is written into each test, which so sees its variables. */
class Generator implements ScriptHost {
  readonly imports = new Map<string, Line>();
  /** A set-up block follows the same blocks in every test, and so comes to the same in each. */
  private readonly scripts = new Map<Block, Piece>();

  constructor(
    private readonly compilation: Compilation,
    private readonly parsed: Map<Block, ParsedBlock>,
    private readonly isForTypes: boolean,
  ) {}

  report(diagnostic: Diagnostic): void {
    this.compilation.report(diagnostic);
  }

  hoist(line: Line, name = line.code): void {
    const earlier = this.imports.get(name) ?? line;
    this.imports.set(name, earlier);
    if (earlier.code !== line.code && line.from)
      this.report({
        ...line.from,
        message: `${name} is imported from elsewhere on line ${earlier.from?.line}. Give one of them another name.`,
      });
  }

  feature(section: Section): Line[] {
    const isOneTest = !section.sections.some(runsAnything);
    const content = isOneTest ? this.tests(section, [], [], true) : this.under(section, [], []);
    const isParallel = [...this.parsed.values()].some(({ statements }) =>
      statements.some(({ type }) => type === 'parallel'),
    );
    const opening = `feature(${literal(section.title)}, { isolate: 'test'${this.compilation.needsOwnInbox ? ", alone: 'inbox'" : ''}${isParallel ? ', parallel: true' : ''} }, (context, browser, $) => {`;
    return [
      { code: opening, from: { line: section.line, column: 1 } },
      ...content,
      { code: '});' },
    ];
  }

  private script(block: Block, known: Set<string>): Piece {
    const piece = this.scripts.get(block) ?? scriptPiece(block, known, this);
    this.scripts.set(block, piece);
    return piece;
  }

  private under(parent: Section, outerSetUp: Block[], outerTags: string[]): Line[] {
    const [setUp, tags] = [
      [...outerSetUp, ...parent.blocks],
      [...outerTags, ...parent.tags],
    ];
    for (const { line } of this.scenariosOf(parent.blocks))
      this.report({
        line,
        column: 1,
        message:
          'This block sets up the tests under the headings below it, so it cannot hold a scenario. Give that a heading.',
      });
    return parent.sections.filter(runsAnything).flatMap((section) => {
      if (!section.sections.some(runsAnything)) return this.tests(section, setUp, tags);
      return [describing(section), ...this.under(section, setUp, tags), { code: '});' }];
    });
  }

  /** A heading's test or, if it has scenarios, a group of those. */
  private tests(section: Section, setUp: Block[], outerTags: string[], isFeature = false): Line[] {
    const scenarios = this.scenariosOf(section.blocks);
    if (scenarios.length === 0) return this.test(section, setUp, outerTags);
    const tests = scenarios.flatMap(({ scenario, line }) =>
      this.test({ ...section, title: scenario.title, line }, setUp, outerTags, scenario),
    );
    return isFeature ? tests : [describing(section), ...tests, { code: '});' }];
  }

  private scenariosOf(blocks: Block[]): { scenario: StatementOf<'scenario'>; line: number }[] {
    return blocks.flatMap((block) => {
      const parsed = this.parsed.get(block);
      return parsed
        ? scenariosIn(parsed.statements).map((scenario) => ({
            scenario,
            line: parsed.source.placeOf(scenario).line,
          }))
        : [];
    });
  }

  private test(
    { title, line, blocks, tags }: Section,
    setUp: Block[],
    outerTags: string[],
    scenario?: Statement,
  ): Line[] {
    const specs = new Map(
      [...setUp, ...blocks].flatMap((block) => {
        const parsed = this.parsed.get(block);
        return parsed
          ? [[block, { ...parsed, statements: withScenario(parsed.statements, scenario) }] as const]
          : [];
      }),
    );
    const specBlocks = new SpecBlocks(this.compilation, [...specs.values()]);
    const known = new Set(['context', 'browser', '$']);
    const body: Line[] = [];
    let [depth, ownLines] = [0, 0];
    for (const block of [...setUp, ...blocks]) {
      const spec = specs.get(block);
      const { lines, names } = spec ? specBlocks.pieceFor(spec, known) : this.script(block, known);
      // A block may use a name again, as each would if it stood alone.
      if (names.some((name) => known.has(name))) body.push({ code: (depth++, '{') });
      const isUntyped = this.isForTypes && /js|coffee/.test(block.language);
      body.push(...(isUntyped ? names.map((name) => ({ code: `let ${name}: any = 0;` })) : lines));
      for (const name of names) known.add(name);
      if (blocks.includes(block)) ownLines += lines.length;
    }
    const from = { line, column: 1 };
    const lastLine = Math.max(line, ...blocks.map((block) => block.line + block.margins.length));
    if (
      ownLines === 0 &&
      !this.compilation.diagnostics.some((one) => one.line >= line && one.line <= lastLine)
    )
      this.report({
        ...from,
        message: 'The blocks under this heading do nothing, so its test would prove nothing.',
      });
    const { examples } = specBlocks;
    const options = tagsCode([...outerTags, ...tags, ...specBlocks.tags]).map(
      (entry) => `{ ${entry} }, `,
    );
    const own = blocks.every((block) => specs.has(block))
      ? blocks.map((block) => specs.get(block) as ParsedBlock)
      : undefined;
    const test = [
      {
        code: `it(${examples ? 'example.title' : literal(title)}, ${options.join('')}async function () {`,
        from,
      },
      {
        code: `const ${USERS}: (name: string) => typeof context = module.exports.usersOf(context);`,
      },
      ...specBlocks.head(own),
      ...body,
      { code: `${'}'.repeat(depth)}});` },
    ];
    return examples ? examples.around(title, test, false) : test;
  }
}

/** Throws every mistake in the document at once. With `isForTypes`, untyped blocks are reduced to their variables. */
export function generateFeatures(
  file: string,
  surroundings: Surroundings,
  isForTypes = false,
): Line[] {
  const text = readText(file);
  const compilation = new Compilation(file, surroundings);
  const { root, diagnostics } = parseDocument(text);
  for (const diagnostic of diagnostics) compilation.report(diagnostic);
  const generator = new Generator(compilation, parseSpecBlocks(root, compilation), isForTypes);
  if (compilation.diagnostics.length === 0 && !runsAnything(root)) {
    const message =
      'This file has nothing to run. Add a fenced block marked spec, ts, js or coffee.';
    compilation.report({ line: 1, column: 1, message });
  }
  const features = runsAnything(root)
    ? featuresOf(root, file).flatMap((one) => generator.feature(one))
    : [];
  compilation.throwMistakes(text);
  return [...generator.imports.values(), ...features];
}
