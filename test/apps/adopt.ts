import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { QUIETLY, installIn, runIn, tryIn } from '../support/npm';
import { project } from '../support/project';

/** A copy of one of the apps here, with Specford installed, and tests of what `init` must leave as it was. */
export function adopt(name, { output, init = [], features = 'features' }) {
  const app = project();
  const specford = (...args) => tryIn(app.folder, 'npx', 'specford', ...args);
  const build = async () => {
    rmSync(app.path(output), { recursive: true, force: true });
    await runIn(app.folder, 'npm', 'run', 'build');
    return readdirSync(app.path(output), { recursive: true }).sort();
  };
  let built;

  before(async () => {
    cpSync(join(__dirname, name), app.folder, { recursive: true });
    app.write('.gitignore', 'node_modules');
    await runIn(app.folder, 'npm', 'ci', ...QUIETLY);
    built = await build();
    await installIn(app.folder);
    await runIn(app.folder, 'npx', 'specford', 'init', ...init);
  });

  it('passes the examples that init wrote, types included', async () => {
    const { stdout, stderr } = await specford(features, '--typecheck');
    [/\d+ passing/.exec(stdout)?.[0], stderr].should.eql(['2 passing', '']);
    const home = [features, join(features, '..')].find((one) =>
      existsSync(app.path(`${one}/tsconfig.json`)),
    );
    await runIn(app.folder, 'npx', 'tsc', '--project', home);
    app.read('.gitignore').should.equal('node_modules\nspecford-results/\n');
  });

  it('keeps its own build, type check and unit tests', async () => {
    (await build()).should.eql(built);
    await runIn(app.folder, 'npm', 'run', 'check');
    await runIn(app.folder, 'npm', 'test');
  });

  return { ...app, specford };
}
