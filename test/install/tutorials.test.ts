import { copyFileSync } from 'node:fs';
import { blocksOf, read } from '../support/docs';
import { runIn, tarball, tryWith } from '../support/npm';
import { ROOT, eventually, expectExit, freePort, project, start } from '../support/project';

const APP = ['--require', 'ts-node/register', 'support/server.ts'];

describe('A newcomer', () => {
  const made = project();
  let app, port;
  before(async () => {
    port = await freePort();
    app = start(process.execPath, APP, { cwd: ROOT, env: { PORT: port } });
    await eventually(() => fetch(`http://127.0.0.1:${port}`).catch(() => false), 'the app');
    copyFileSync(await tarball(), made.path('specford-1.0.0.tgz'));
  });
  after(() => app?.child.kill());

  const shell = (script, variables) =>
    tryWith({ npm_config_prefer_offline: 'true', ...variables }, made.folder, 'sh', '-ec', script);

  /** Saves each file and runs each command. A `text` block has parts of what the command before it prints, in order. */
  async function follow(page) {
    const blocks = blocksOf(page);
    for (const [index, { language, file, code }] of blocks.entries()) {
      if (file) made.write(file, code.replaceAll('localhost:3000', `127.0.0.1:${port}`));
      if (language !== 'sh') continue;
      const shown = blocks[index + 1]?.language === 'text' ? blocks[index + 1].code : '';
      const exitCode = /failing/.test(shown) ? 1 : /Did you mean/.test(shown) ? 2 : 0;
      let { output } = expectExit(await shell(code), exitCode);
      for (const line of shown.split('\n')) {
        output.should.contain(line);
        output = output.slice(output.indexOf(line));
      }
    }
  }

  it('can follow Getting started, from an empty folder', () => follow('docs/getting-started.md'));

  it('can follow Your first .spec file', () => follow('docs/first-spec.md'));

  it("can run the guide's CI steps, which start the app", async () => {
    app.child.kill();
    await app.ended;
    const dev = `cd ${JSON.stringify(ROOT)} && PORT=${port} node ${APP.join(' ')}`;
    await runIn(made.folder, 'npm', 'pkg', 'set', `scripts.dev=${dev}`);
    const steps = read('docs/getting-started.md')
      .match(/(?<=- run: ).*/g)
      .join('\n');
    expectExit(await shell(steps, { CI: 'true' }), 0).stdout.should.contain('5 passing');
    made.has('specford-results/junit.xml').should.equal(true);
  });
});
