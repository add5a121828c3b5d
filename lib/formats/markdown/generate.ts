import { basename } from 'node:path';
import { readText } from '../../base/files/read-text';
import { literal } from '../../base/text/literal';
import { failWith } from '../spec/compile';
import type { FixtureLoader } from '../spec/fixtures';
import type { Diagnostic } from '../spec/tree';
import { parseDocument, type Block, type Section } from './document';
import type { Line, Piece } from './piece';
import { scriptPiece, type Surroundings } from './script-block';
import { SpecBlocks, USERS } from './spec-blocks';

const runsAnything = ({ blocks, sections }: Section): boolean =>
  blocks.length > 0 || sections.some(runsAnything);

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
class Generator implements Surroundings {
  readonly diagnostics = new Map<string, Diagnostic>();
  readonly imports = new Map<string, Line>();
  /** A set-up block follows the same blocks in every test, and so comes to the same in each. */
  private readonly scripts = new Map<Block, Piece>();
  private readsMail = false;

  constructor(
    private readonly file: string,
    private readonly loadFixture: FixtureLoader,
    private readonly isForTypes: boolean,
  ) {}

  report(diagnostic: Diagnostic): void {
    this.diagnostics.set(JSON.stringify(diagnostic), diagnostic);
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
    const content = isOneTest ? this.test(section, [], []) : this.under(section, [], []);
    const opening = `feature(${literal(section.title)}, { isolate: 'test'${this.readsMail ? ', alone: true' : ''} }, (context, browser, $) => {`;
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
    return parent.sections.filter(runsAnything).flatMap((section) => {
      if (!section.sections.some(runsAnything)) return this.test(section, setUp, tags);
      const opening = {
        code: `describe(${literal(section.title)}, () => {`,
        from: { line: section.line, column: 1 },
      };
      return [opening, ...this.under(section, setUp, tags), { code: '});' }];
    });
  }

  private test(
    { title, line, blocks, tags }: Section,
    setUp: Block[],
    outerTags: string[],
  ): Line[] {
    const specBlocks = new SpecBlocks(this.file, this.loadFixture, (mistake) =>
      this.report(mistake),
    );
    const known = new Set(['context', 'browser', '$']);
    const [body, mistakes] = [[] as Line[], this.diagnostics.size];
    let [depth, ownLines] = [0, 0];
    for (const block of [...setUp, ...blocks]) {
      const { lines, names } =
        block.language === 'spec' ? specBlocks.pieceFor(block, known) : this.script(block, known);
      // A block may use a name again, as each would if it stood alone.
      if (names.some((name) => known.has(name))) body.push({ code: (depth++, '{') });
      const isUntyped = this.isForTypes && /js|coffee/.test(block.language);
      body.push(...(isUntyped ? names.map((name) => ({ code: `let ${name}: any = 0;` })) : lines));
      for (const name of names) known.add(name);
      if (blocks.includes(block)) ownLines += lines.length;
    }
    const from = { line, column: 1 };
    if (ownLines === 0 && this.diagnostics.size === mistakes)
      this.report({
        ...from,
        message: 'The blocks under this heading do nothing, so its test would prove nothing.',
      });
    this.readsMail ||= specBlocks.readsMail;
    const allTags = [...new Set([...outerTags, ...tags, ...specBlocks.tags])];
    const options = allTags.length > 0 ? `{ tags: [${allTags.map(literal).join(', ')}] }, ` : '';
    return [
      { code: `it(${literal(title)}, ${options}async function () {`, from },
      {
        code: `const ${USERS}: (name: string) => typeof context = module.exports.usersOf(context);`,
      },
      ...body,
      { code: `${'}'.repeat(depth)}});` },
    ];
  }
}

/** Throws every mistake in the document at once. With `isForTypes`, untyped blocks are reduced to their variables. */
export function generateFeatures(
  file: string,
  loadFixture: FixtureLoader,
  isForTypes = false,
): Line[] {
  const source = readText(file);
  const { root, diagnostics } = parseDocument(source);
  const generator = new Generator(file, loadFixture, isForTypes);
  if (diagnostics.length === 0 && !runsAnything(root)) {
    const message =
      'This file has nothing to run. Add a fenced block marked spec, ts, js or coffee.';
    diagnostics.push({ line: 1, column: 1, message });
  }
  const features = runsAnything(root)
    ? featuresOf(root, file).flatMap((one) => generator.feature(one))
    : [];
  diagnostics.push(...generator.diagnostics.values());
  if (diagnostics.length > 0)
    failWith(
      diagnostics.sort((a, b) => a.line - b.line),
      source,
      file,
    );
  return [...generator.imports.values(), ...features];
}
