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
});
