import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { QUIETLY, installIn, runIn } from '../support/npm';
import { ROOT, project, requireCommands, temporaryFolder } from '../support/project';

describe('The package', function () {
  this.timeout(400_000);
  let checkout;
  before(function () {
    const [git] = requireCommands(this, 'git');
    if (!existsSync(join(ROOT, '.git'))) this.skip();
    checkout = temporaryFolder();
    const files = execFileSync(
      git,
      ['ls-files', '-z', '--cached', '--others', '--exclude-standard'],
      { cwd: ROOT, encoding: 'utf8' },
    );
    for (const file of files.split('\0').filter((name) => name && existsSync(join(ROOT, name))))
      cpSync(join(ROOT, file), join(checkout, file));
    const identity = [
      '-c',
      'user.name=Test',
      '-c',
      'user.email=test@example.test',
      '-c',
      'commit.gpgsign=false',
    ];
    for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'All']])
      execFileSync(git, args, { cwd: checkout, stdio: 'pipe' });
  });

  it('passes its examples in a fresh checkout, with npm start alone', async () => {
    (await runIn(checkout, 'npm', 'start')).stdout.should.match(
      /delivers a message[^]*\d+ passing/,
    );
  });

  it('works from a tarball, in an ES module project with another TypeScript, types included', async () => {
    const { folder } = project({
      'package.json': '{ "type": "module", "devDependencies": { "typescript": "5.4" } }',
    });
    await installIn(folder);
    await runIn(folder, 'npx', 'specford', 'init');
    cpSync(join(ROOT, 'features', 'tasks.ts'), join(folder, 'features', 'fixtures', 'typed.ts'));
    cpSync(join(ROOT, 'env.ts'), join(folder, 'features', 'fixtures', 'typed-env.ts'));
    (await runIn(folder, 'npx', 'specford', 'features/', '--typecheck')).stdout.should.contain(
      '2 passing',
    );
    await runIn(folder, 'npx', 'tsc', '--skipLibCheck');
    (await runIn(folder, 'npx', 'lotte', '--help')).stdout.should.contain('--lottefile');
  });

  it('works from a git address, in a CommonJS project without TypeScript', async () => {
    const { folder } = project({ 'package.json': '{}' });
    await runIn(folder, 'npm', 'install', ...QUIETLY, `git+file://${checkout}`);
    await runIn(folder, 'npx', 'specford', 'init');
    (await runIn(folder, 'npx', 'specford', 'features/')).stdout.should.contain('2 passing');
  });

  it('names no registry in its lockfiles', () => {
    for (const file of [
      'package-lock.json',
      'bench/package-lock.json',
      'test/install/package-lock.json',
      'test/libraries/package-lock.json',
      ...['express', 'react', 'sveltekit'].map((app) => `test/apps/${app}/package-lock.json`),
    ])
      readFileSync(join(ROOT, file), 'utf8').should.not.contain('"resolved"');
  });
});
