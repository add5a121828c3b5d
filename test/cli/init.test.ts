import { expect } from 'chai';
import { expectExit, project } from '../support/project';

describe('specford init', () => {
  it('writes examples that pass, with their types', async () => {
    const { run, results } = project();
    expectExit(await run('init'), 0).stdout.should.match(
      /wrote env.ts\nwrote features\/example.ts\nwrote features\/example.spec\nwrote tsconfig.json/,
    );
    (await results('--typecheck')).tests.should.eql([
      "✓ text 'Hello, Ada' exists",
      '✓ greets by name',
    ]);
    expectExit(await run('init'), 0).stdout.should.not.contain('wrote');
  });

  it('overwrites and hides nothing', async () => {
    const own = {
      'env.js': '// mine',
      'tsconfig.json': '{}',
      'features/example.spec': 'visit about:blank:',
    };
    const { run, read, has } = project(own);
    expectExit(await run('init'), 0);
    for (const [name, content] of Object.entries(own)) read(name).should.equal(content);
    [has('env.ts'), has('features/tsconfig.json')].should.eql([false, true]);
    expectExit(await run(), 0);
  });

  it("goes beside an app's own features and env, and keeps its aliases", async () => {
    const { run, has, write } = project({
      'package.json': '{}',
      'tsconfig.json':
        '{ "compilerOptions": { "paths": { "@/*": ["./features/*"] } }, "include": ["features"] }',
      'env.js': 'throw new Error("the app\'s own")',
      'features/cart.ts': 'export const total = 3;',
    });
    expectExit(await run('init'), 0).stdout.should.contain('npx specford e2e/features/');
    ['e2e/env.ts', 'features/example.ts'].map(has).should.eql([true, false]);
    write(
      'e2e/features/a.ts',
      "import { total } from '@/cart'; it('t', () => total.should.equal(3));",
    );
    expectExit(await run('e2e --typecheck'), 0).stdout.should.contain('3 passing');
  });

  it('keeps its files out of each build that would take them, and changes nothing else', async () => {
    const { run, read } = project({
      'tsconfig.json': '\uFEFF{\r\n\t// mine\r\n\t"compilerOptions": { "outDir": "out" }\r\n}\r\n',
      'tsconfig.build.json': '{ "extends": "./tsconfig.json", "exclude": ["**/*.test.ts"] }',
      'tsconfig.lint.json': '{ "extends": "./tsconfig.json" }',
      'src/a.ts': '',
      '.gitignore': 'out\r\n',
    });
    expectExit(await run('init'), 0);
    const excluded = (name) =>
      /"exclude": (\[[^\]]*\])/.exec(read(name))?.[1].match(/(?<=")[\w*][^"]*/g);
    excluded('tsconfig.json').should.eql(['node_modules', 'out', 'features', 'env.ts']);
    excluded('tsconfig.build.json').should.eql(['**/*.test.ts', 'features', 'env.ts']);
    expect(excluded('tsconfig.lint.json')).to.equal(undefined);
    read('tsconfig.json')
      .should.match(/^\uFEFF{\r\n\t\/\/ mine\r\n/)
      .and.not.match(/[^\r]\n/);
    read('.gitignore').should.equal('out\r\nspecford-results/\r\n');
    (await run('init')).stdout.should.not.match(/wrote|changed/);
  });
});
