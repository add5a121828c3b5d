import { readdirSync, symlinkSync } from 'node:fs';
import { expectExit, project } from '../support/project';

const json = JSON.stringify;
const DUAL = {
  'node_modules/dual/package.json': json({
    exports: { source: './unbuilt.ts', import: './esm.mjs', require: './cjs.cjs' },
  }),
  'node_modules/dual/unbuilt.ts': "export const side = 'source';",
  'node_modules/dual/esm.mjs': "export const side = 'import';",
  'node_modules/dual/cjs.cjs': "exports.side = 'require';",
  'node_modules/plain/package.json': '{}',
  'node_modules/plain/part.js': "exports.part = 'part';",
};

describe('Importing by name', () => {
  it('takes the side of a package that Node would, for each file and each statement', async () => {
    const importing = (name) => `import { side } from 'dual'; it('${name} ' + side, () => {});`;
    const { tests } = await project({
      ...DUAL,
      'features/package.json': '{ "type": "module" }',
      'features/a.ts': importing('ts'),
      'features/b.cts': importing('cts'),
      'features/c.ts': `import { part } from 'plain/part'; it(part + ' ' + require('dual').side, () => {});`,
      'features/d.ts': `const { side } = await import('dual'); it('later ' + side, () => {});`,
      'features/old/package.json': '{}',
      'features/old/e.ts': importing('typeless'),
      'features/old/f.mts': importing('mts'),
    }).results();
    tests.should.eql(
      [
        'ts import',
        'cts require',
        'part require',
        'later import',
        'typeless require',
        'mts import',
      ].map((title) => `✓ ${title}`),
    );
  });

  it("follows #imports to their source, and customConditions in the project's own packages only", async () => {
    const made = project({
      ...DUAL,
      'package.json': json({
        type: 'module',
        imports: {
          '#written/*': './src/*.js',
          '#built/*': './out/*.js',
          '#chosen': { source: './src/c.ts', default: './stale.js' },
        },
      }),
      'tsconfig.json': json({
        compilerOptions: { customConditions: ['source'], rootDir: 'src', outDir: 'out' },
      }),
      'stale.js': "export default 'stale';",
      ...Object.fromEntries([...'abc'].map((n) => [`src/${n}.ts`, `export default '${n}';`])),
      'packages/ui/package.json': json({ exports: { source: './d.ts', default: './out/d.js' } }),
      'packages/ui/d.ts': "export default 'd';",
      'features/a.ts': `import a from '#written/a'; import b from '#built/b'; import c from '#chosen';
        import d from 'ui'; import { side } from 'dual'; it(a + b + c + d + ' ' + side, () => {});`,
    });
    symlinkSync(made.path('packages/ui'), made.path('node_modules/ui'));
    (await made.results()).tests.should.eql(['✓ abcd import']);
    made.write('features/a.ts', "\nimport '#written/gone';");
    expectExit(await made.run('check'), 2).stderr.should.match(
      /^features\/a\.ts:2:.*src\/gone\.js/,
    );
  });

  it('is not misled by a shebang, or by the words "use strict" in the file', async () => {
    const { tests } = await project({
      ...DUAL,
      'features/a.mts': `#!/usr/bin/env node\n'use strict';\nimport { side } from 'dual'; it(side + ' "use strict";', () => {});`,
    }).results();
    tests.should.eql(['✓ import "use strict";']);
  });

  it('takes a URL in import()', async () => {
    const { tests } = await project({
      'a b#c.ts': "export default 'file';",
      'features/a.ts': `const file = await import(new URL('../a%20b%23c.ts?v=1', import.meta.url));
        const data = await import(new URL('data:text/javascript,export default 7'));
        it(file.default + data.default, () => {});`,
    }).results();
    tests.should.eql(['✓ file7']);
  });
});

describe('--typecheck, with the tsconfig of another TypeScript', () => {
  const check = (version, compilerOptions, code) =>
    project({
      'package.json': json({ devDependencies: { typescript: version } }),
      'tsconfig.json': json({ compilerOptions }, null, 2),
      'features/a.ts': `it('t', () => { ${code} });`,
    }).run('check --typecheck');

  it("has the defaults of the project's own version", async () => {
    const loose = 'const twice = (n) => n * 2; twice(1);';
    const [old, recent] = await Promise.all(['^5.4.0', '^7.0.0'].map((v) => check(v, {}, loose)));
    expectExit(old, 0);
    expectExit(recent, 2).stderr.should.contain("implicitly has an 'any' type");
  });

  it('reads es2025, and says what it cannot follow', async () => {
    const options = { target: 'es2025', lib: ['es2031', 'dom'], checkers: 4, noFutureSins: true };
    const { stderr } = expectExit(await check('^7.0.0', options, "RegExp.escape('.');"), 0);
    const lines = stderr.trim().split('\n');
    lines.should.have.length(2);
    lines[0].should.contain('tsconfig.json names "es2031", which is checked as "esnext"');
    lines[1].should.match(/tsconfig\.json:9 is left out.*noFutureSins/);
  });
});

describe('NODE_V8_COVERAGE', () => {
  it('is written by each worker and its second thread, with source maps', async () => {
    const made = project({
      'src/a.ts': 'export const first = (): number => 1;',
      'src/b.js': 'exports.second = () => 2;',
      'src/c.js': 'exports.third = () => 3;',
      'features/a.ts': "import { first } from '../src/a'; it('a', () => void first());",
      'features/b.js': `it('b', () => { require('../src/b').second(); require('specford').offThread('../src/c').third(); });`,
    });
    expectExit(await made.run('-j 2', { NODE_V8_COVERAGE: made.path('v8') }), 0);
    const all = readdirSync(made.path('v8')).map((name) => JSON.parse(made.read(`v8/${name}`)));
    all
      .flatMap(({ result }) => result.filter(({ url }) => url.includes(`${made.folder}/src/`)))
      .flatMap(({ functions }) => functions.filter(({ ranges }) => ranges[0].count > 0))
      .map(({ functionName }) => functionName.replace('exports.', ''))
      .should.include.members(['first', 'second', 'third']);
    all
      .flatMap((one) => Object.keys(one['source-map-cache'] ?? {}))
      .join()
      .should.contain('src/a.ts');
  });
});
