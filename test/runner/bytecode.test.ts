import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectExit, project } from '../support/project';

describe('The bytecode cache', () => {
  const FILES = {
    'features/a.js': `feature('F', (context, browser) => it('t', async () => {
      (await import('esm-only')).default.should.equal(7);
      // The command and the driver save theirs a while after they have started.
      browser.visit('about:blank');
      wait.until(() => process.env.UNWRITABLE || require('fs').existsSync('cache/bytecode') &&
        require('fs').readdirSync('cache/bytecode').filter((name) => !name.endsWith('.tmp')).length >= 2);
    }));`,
    'node_modules/esm-only/package.json': '{ "type": "module", "exports": "./index.js" }',
    'node_modules/esm-only/index.js': 'export default await 7;',
  };

  it('is written once, is used as it is, and is not trusted when it is damaged', async () => {
    const { run, path } = project(FILES);
    const env = { SPECFORD_CACHE_DIR: path('cache') };
    const stored = () =>
      readdirSync(path('cache/bytecode')).map((name) => join(path('cache/bytecode'), name));
    const contents = () => stored().map((file) => readFileSync(file, 'base64'));
    expectExit(await run([], env), 0);
    const first = contents();
    first.should.have.length(3);
    expectExit(await run([], env), 0);
    contents().every((content, index) => content === first[index]).should.be.true;

    for (const file of stored()) writeFileSync(file, readFileSync(file).fill(0xff, 1000, 200_000));
    const damaged = contents();
    expectExit(await run([], env), 0);
    contents().some((content, index) => content !== damaged[index]).should.be.true;
  });

  it('is done without where it cannot be written', async () => {
    const { run, path } = project(FILES);
    expectExit(
      await run([], { SPECFORD_CACHE_DIR: path('features/a.js/cache'), UNWRITABLE: '1' }),
      0,
    );
  });
});
