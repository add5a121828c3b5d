import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expectExit, project } from '../support/project';

const feature = (colour, names, rest = '') => `feature('F', (context, browser) => {
  for (const name of ${JSON.stringify(names)}) it(name, () => {
    browser.visit('data:text/html,<body style="background: ${colour}">');
    browser.should.matchScreenshot(name);
  });
  ${rest}
});`;
const PLATFORM = `chromium-${process.platform.replace('darwin', 'mac')}`;
const baseline = (name, file = 'a') => `features/${file}.js-screenshots/${name}-${PLATFORM}.png`;

async function withBaselines(files) {
  const made = project({ 'env.js': 'exports.config = { wait: 1000 }', ...files });
  expectExit(await made.run('--update-screenshots'), 0);
  return made;
}

describe('specford baselines', () => {
  it('lists those that no test uses, and never one whose test did not run', async () => {
    const { run, write, path } = await withBaselines({
      'features/a.js': feature('red', ['home', 'home-old']),
      'features/b.js': feature('red', ['cart']),
      'features/c.js': feature('red', ['desk']),
    });
    write('features/a.js', feature('red', ['home']));
    write('features/a.js-screenshots/home-firefox-windows.png', '');
    rmSync(path('features/b.js'));
    write('features/c.js', "it.skip('desk', () => {})");
    const { stdout, stderr } = expectExit(await run('baselines unused'), 0);
    stdout.should.equal(`${baseline('home-old')}\n${baseline('cart', 'b')}\n`);
    stderr.should.match(/Not known.*desk/).and.contain('2 of 5 baselines unused.');
  });

  it("accepts changed screenshots from another machine's results, or from its shard alone", async () => {
    const ci = await withBaselines({ 'features/a.js': feature('red', ['home']) });
    const old = readFileSync(ci.path(baseline('home')));
    ci.write('features/a.js', feature('blue', ['home', 'new']));
    expectExit(await ci.run('--shard 1/1'), 1).stdout.should.contain(
      'npx specford baselines accept',
    );
    for (const source of ['changed-screenshots-1.json', 'shard-1-of-1.json']) {
      const own = project({ 'features/a.js': ci.read('features/a.js'), [baseline('home')]: old });
      cpSync(ci.path('specford-results'), own.path('downloaded'), { recursive: true });
      const both = `${baseline('home')}\n${baseline('new')}\n`;
      expectExit(
        await own.run(`baselines accept downloaded/${source} --list`),
        0,
      ).stdout.should.equal(both);
      own.has(baseline('new')).should.be.false;
      expectExit(await own.run(`baselines accept downloaded/${source}`), 0).stdout.should.equal(
        both,
      );
      expectExit(await own.run(), 0);
      expectExit(await own.run('baselines accept downloaded'), 0).stdout.should.equal('');
    }
  });

  it('reads a list of version 1, and accepts nothing from one that names another file', async () => {
    const stored = readFileSync(join(__dirname, 'fixtures/changed-screenshots-v1.json'), 'utf8');
    const { run, write, has } = project({
      'features/a.js': '',
      'features/b.js': '',
      'ci/f-home/screenshot.actual.png': Buffer.from('89504e470d0a1a0a', 'hex'),
      'ci/changed-screenshots.json': stored.replace(
        'features/b.js-screenshots',
        '../b.js-screenshots',
      ),
    });
    expectExit(await run('baselines accept ci'), 2).stderr.should.contain(
      'is the baseline of no test file here',
    );
    has('features/a.js-screenshots').should.be.false;
    write('ci/changed-screenshots.json', stored);
    expectExit(await run('baselines accept ci'), 0).stderr.should.equal('2 baselines written.\n');
    expectExit(await run('baselines accept nowhere'), 2).stderr.should.contain(
      'no results at nowhere',
    );
    expectExit(await run('baselines acept'), 2).stderr.should.contain('Did you mean "accept"?');
  });
});
