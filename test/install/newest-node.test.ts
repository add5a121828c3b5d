import { join } from 'node:path';
import { tryWith } from '../support/npm';
import { ROOT, expectExit, temporaryFolder } from '../support/project';
import { fromConda } from '../support/conda';

describe('The newest Node', () => {
  let node, variables;
  before(async function () {
    node = await fromConda(this, 'newest', 'bin/node', 'nodejs');
    variables = { PATH: `${join(node, '..')}:${process.env.PATH}` };
  });
  const run = async (...args) => expectExit(await tryWith(variables, ROOT, node, ...args), 0);

  it('is newer than the oldest that is supported', async () => {
    Number((await run('--print', 'parseInt(process.versions.node)')).stdout).should.be.above(24);
  });

  it('passes two of the examples, with their types, mail and traces', async () => {
    const flags = ['--typecheck', '--trace', '--results', temporaryFolder()];
    const { stdout, stderr } = await run(
      'bin/specford.js',
      'features/chat.ts',
      'features/sign-up.spec',
      ...flags,
    );
    stdout.should.match(/delivers a message[^]*\d+ passing/);
    stderr.should.equal('');
  });

  it("passes the loader's tests, which lean most on Node's own", async () => {
    const mocha = ['node_modules/mocha/bin/mocha.js', '--no-config', '--timeout', '90000'];
    const hooks = ['-r', 'ts-node/register', '-r', 'test/support/register.ts'];
    await run('--no-experimental-strip-types', ...mocha, ...hooks, 'test/loader/*.test.ts');
  });
});
