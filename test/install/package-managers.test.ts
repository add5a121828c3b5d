import { lstatSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'glob';
import { QUIETLY, runIn, tarball, tryWith } from '../support/npm';
import { ROOT, expectExit, project } from '../support/project';

// Their own install scripts, which are not run, would only link these.
const tool = (pattern) =>
  globSync(pattern, { cwd: join(__dirname, 'node_modules'), absolute: true })[0];
const yarn = (name) => [process.execPath, tool(`${name}/bin/yarn.js`)];

const MANAGERS = {
  npm: { add: ['npm', 'install', ...QUIETLY], run: ['npx'] },
  pnpm: { command: [tool('@pnpm/exe.*/pnpm')], run: ['exec'] },
  'Yarn 1': { command: yarn('yarn'), run: ['--silent', 'run'] },
  'Yarn 4': { command: yarn('@yarnpkg/cli-dist'), run: ['run'], linker: 'node-modules' },
  "Yarn 4's PnP": { command: yarn('@yarnpkg/cli-dist'), run: ['run'], linker: 'pnp' },
  Bun: { command: [tool('@oven/bun-*/bin/bun')], run: ['run'] },
};

const EMPTY = {
  'package.json': '{ "name": "shop", "private": true, "type": "module" }',
  // Without it, Yarn would take a project further up for its own.
  'yarn.lock': '',
};

const FILES = {
  'features/plug-in.ts': `import { use, expect } from 'chai';
    import chaiAsPromised from 'chai-as-promised';
    import { readFileSync } from 'node:fs';
    use(chaiAsPromised);
    it('takes a plug-in', () => expect(Promise.resolve(typeof readFileSync)).to.eventually.equal('function'));`,
  'features/declared.d.ts': `declare module 'chai-as-promised' { const plugIn: Chai.ChaiPlugin; export default plugIn; }
    declare namespace Chai { interface Assertion { eventually: Assertion } }`,
  'wrong/a.ts': `import { expect } from 'chai';\nit('is mistyped', () => expect(1).to.eqaul(1));`,
  'reporter.cjs': `const { reporters, Runner } = require('mocha');
    const { Base } = require('mocha/lib/reporters/base');
    module.exports = class extends reporters.Base {
      constructor(runner) { super(runner); runner.on(Runner.constants.EVENT_RUN_END, () => console.log(typeof Base, runner.stats.passes, 'by my count')); }
    };`,
};

describe('The tarball', () => {
  let registry;
  before(async () => {
    registry = (await runIn(ROOT, 'npm', 'config', 'get', 'registry')).stdout.trim();
  });

  for (const [name, { command = [], add = ['add'], run, linker }] of Object.entries(MANAGERS)) {
    it(`is installed by ${name}, and runs and checks a suite there`, async () => {
      const made = project(EMPTY);
      const variables = {
        npm_config_registry: registry,
        ...(name === 'Yarn 1' && { YARN_REGISTRY: registry }),
        ...(linker && {
          YARN_NPM_REGISTRY_SERVER: registry,
          YARN_NODE_LINKER: linker,
          YARN_ENABLE_TELEMETRY: '0',
        }),
      };
      const manage = (...args) => tryWith(variables, made.folder, ...command, ...args);
      const specford = (...args) => manage(...run, 'specford', ...args);
      const installing = await manage(
        ...add,
        `specford@file:${await tarball()}`,
        'chai-as-promised@8',
      );
      expectExit(installing, 0).output.should.not.match(
        /build script|postinstall|must be built|engine/i,
      );
      if (name === 'npm') expectLean(made.path('node_modules'));

      expectExit(await specford('init'), 0);
      for (const entry of Object.entries(FILES)) made.write(...entry);
      const ran = await specford('features', '--typecheck', '--reporter', './reporter.cjs');
      expectExit(ran, 0).stdout.should.contain('function 3 by my count');
      expectExit(await specford('check', 'wrong', '--typecheck'), 2).stderr.should.match(
        /a\.ts:2:\d+.*'eqaul' does not exist/,
      );
    });
  }

  it('has the licence of each package that it bundles', () => {
    const notices = readFileSync(join(ROOT, 'dist/THIRD-PARTY-LICENCES.txt'), 'utf8').split(
      /^-{80}$/m,
    );
    const names = notices.map((notice) => notice.trim().split(' ')[0]);
    names.should.include.members(['mocha', 'glob', 'ts-node', 'webdriverio', 'imapflow']);
    notices.filter((notice) => notice.length < 400).should.eql([]);
  });
});

function expectLean(folder) {
  const bytes = readdirSync(folder, { recursive: true }).reduce(
    (sum, name) => sum + lstatSync(join(folder, name)).blocks * 512,
    0,
  );
  bytes.should.be.below(100e6);
  const { packages } = JSON.parse(readFileSync(join(folder, '.package-lock.json'), 'utf8'));
  Object.keys(packages).length.should.be.below(100);
  Object.values(packages)
    .filter(({ hasInstallScript }) => hasInstallScript)
    .should.eql([]);
}
