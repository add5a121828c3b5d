import { readdirSync, writeFileSync } from 'node:fs';
import { expectExit, project } from '../support/project';

const FAILING = "// é\nit('fails', () => {\n  const one = 1;\n  one.should.equal(2);\n});";
const COFFEE = "# é\nit 'fails', ->\n  one = 1\n  one.should.equal 2";

describe('Languages', () => {
  for (const type of ['commonjs', 'module']) {
    it(`run in a project of type ${type}, with stacks that start at the user's line`, async () => {
      const typed = `import { expect } from 'specford'; interface Gone {}${FAILING}`;
      const files = {
        'a.ts': typed,
        'b.mts': typed,
        'c.cts': typed,
        'd.js': FAILING,
        'e.js': `import 'node:fs';${FAILING}`,
        'f.mjs': `export {};${FAILING}`,
        'g.cjs': FAILING,
        'h.coffee': COFFEE,
        'i.coffee': COFFEE.replace('# é', "import fs from 'node:fs'"),
        'j.litcoffee': `Prose.\n\n    it 'fails', ->\n      (1).should.equal 2`,
      };
      const entries = Object.entries(files).map(([name, source]) => [`features/${name}`, source]);
      const { json } = await project({
        ...Object.fromEntries(entries),
        'package.json': JSON.stringify({ type }),
      }).results();
      json.failures
        .map(({ err }) => err.stack.replace(/:\d+$/, ''))
        .should.eql(
          Object.keys(files).map(
            (name) => `AssertionError: expected 1 to equal 2\n    at features/${name}:4`,
          ),
        );
    });
  }

  it('import each other, with paths, import.meta, top-level await and ESM-only packages', async () => {
    const { results } = project({
      'tsconfig.json':
        '{ "extends": "./base.json", // comment\n "compilerOptions": { "futureOption": true, "verbatimModuleSyntax": true } }',
      'base.json':
        '{ "compilerOptions": { "paths": { "@lib/*": ["./lib/*"] }, "experimentalDecorators": true } }',
      'lib/slow.ts':
        "export const value: string = await new Promise((resolve) => setTimeout(resolve, 10, 'slow'));",
      'lib/late.mts': "export default await Promise.resolve('late');",
      'lib/brew.coffee': "exports.brew = 'brew'",
      'lib/data.json': '\ufeff{ "a": 1 }',
      'node_modules/modern/package.json':
        '{ "type": "module", "exports": { "import": "./index.js" } }',
      'node_modules/modern/index.js': "export default await Promise.resolve('modern');",
      'features/a.ts': `import { createRequire } from 'node:module';
        import { value } from '@lib/slow.js';
        import modern from 'modern';
        import { brew } from '../lib/brew';
        import data from '../lib/data.json' with { type: 'json' };
        import { expect } from 'chai';
        import { it } from 'mocha';
        const require = createRequire(import.meta.url);
        const __dirname = import.meta.dirname;
        const seen = [];
        class Decorated { @((target, key) => void seen.push(key)) method() {} }
        await Promise.resolve();
        it('has them all', async () => {
          const late = (await import('../lib/late.mjs')).default;
          expect([value, modern, brew, data.a, late, seen, require('node:path').basename(__dirname)])
            .to.eql(['slow', 'modern', 'brew', 1, 'late', ['method'], 'features']);
        });`,
    });
    const run = await results();
    [run.errors, run.tests].should.eql([[], ['✓ has them all']]);
  });

  it('give the same result in any encoding and with any line ends', async () => {
    const source =
      "it('é ’ €', () => {\n  `a\nb`.should.have.length(3);\n  throw new Error('here');\n});";
    const utf16 = Buffer.from(`\ufeff${source}`, 'utf16le');
    const saved = [
      `\ufeff${source}`,
      source.replaceAll('\n', '\r\n'),
      source.replaceAll('\n', '\r'),
      utf16,
      Buffer.from(utf16).swap16(),
      utf16.subarray(2),
      Buffer.from(source.replace('’', '\x92').replace('€', '\x80'), 'latin1'),
    ];
    const files = saved.flatMap((content, index) =>
      ['js', 'ts'].map((extension) => [`features/${index}.${extension}`, content]),
    );
    const { json } = await project(Object.fromEntries(files)).results();
    json.failures
      .map(({ title, err }) => `${title} ${err.message} ${err.stack.match(/:(\d+):/)[1]}`)
      .should.eql(files.map(() => 'é ’ € here 4'));
  });

  it('are cached by content, and survive a damaged cache', async () => {
    const { results, write, path } = project({ 'features/a.ts': "it('one', () => {});" });
    const env = { SPECFORD_CACHE_DIR: path('cache') };
    const loadsTypeScript =
      "it('loaded: ' + Object.keys(require.cache).some((file) => file.endsWith('typescript.js')), () => {});";
    write('features/b.js', loadsTypeScript);
    (await results([], env)).tests.should.eql(['✓ one', '✓ loaded: true']);
    (await results([], env)).tests.should.eql(['✓ one', '✓ loaded: false']);
    for (const entry of readdirSync(path('cache'), { recursive: true, withFileTypes: true })) {
      if (entry.isFile()) writeFileSync(`${entry.parentPath}/${entry.name}`, '');
    }
    (await results([], env)).tests.should.eql(['✓ one', '✓ loaded: true']);
    write('features/a.ts', "it('two', () => {});");
    (await results([], env)).tests[0].should.equal('✓ two');
  });

  it('report type errors with --typecheck, helpers and selectors included', async () => {
    const { run, write } = project({
      'env.ts': `import type { HelperDefinitions, SelectorDefinitions } from 'specford';
        declare module 'specford' { interface Helpers { greet(name: string): string } interface Selectors { tea: string } }
        export const helpers: HelperDefinitions = { greet(name) { return this.name + name; } };
        export const selectors: SelectorDefinitions = { tea: (kind) => ({ text: kind }) };`,
      'features/a.ts':
        "feature.skip('F', (context, browser, $) => it('x', () => $({ tea: context.greet('a') }).should.contain.text('x')));",
    });
    expectExit(await run('--typecheck'), 0);
    write(
      'features/a.ts',
      "feature.skip('F', (context) => it('x', () => {\n  context.greet(1);\n}));",
    );
    expectExit(await run(), 0);
    expectExit(await run('--typecheck'), 2).stderr.should.match(
      /^features\/a\.ts:2:17: Argument of type 'number'/,
    );
  });
});
