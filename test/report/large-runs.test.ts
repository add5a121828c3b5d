import { cpSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { filesIn } from '../support/output';
import { expectExit, project, temporaryFolder } from '../support/project';
import { inReport } from '../support/replay';

const REPORT = 'specford-results/report.html';

/** Each of its pages has a canvas of noise, which does not pack. */
const NOISY = `feature('Noise', (context, browser, $) => {
  for (let page = 1; page <= 6; page++) it('shows page ' + page, () => {
    browser.visit('data:text/html,<style>h1 { color: teal }</style><h1>Page ' + page + '</h1><canvas width=1000 height=1000></canvas>');
    browser.evaluate(() => {
      const image = new ImageData(1000, 1000);
      image.data.forEach((_, index) => (image.data[index] = Math.random() * 256));
      document.querySelector('canvas').getContext('2d').putImageData(image, 0, 0);
    });
    context.attach('note', 'Note ' + page);
    $('h1').now.should.have.text(/[1-5]/);
  });
});`;

const OPENS_ALL = `it('opens on the failure, and loads another trace only when asked', () => {
  ready();
  page()('h1').should.have.text('Page 6').and.have.css('color', 'teal');
  $('.test.failed').should.contain.text('Note 6');
  browser.evaluate(() => document.querySelectorAll('script[src]').length).should.be.below(3);
  $({ text: 'shows page 6' }).click();
  $({ text: 'shows page 2' }).click();
  $('.test.passed[open] .screen iframe').frame()('h1').should.have.text('Page 2').and.have.css('color', 'teal');
  wait.until(() => browser.evaluate(() => document.querySelector('.test.passed[open] img').naturalWidth) > 0);
});`;

describe('A large run', () => {
  let made;
  before(async () => {
    made = project({ 'features/a.js': NOISY });
    expectExit(await made.run('--trace --shard 1/1 -R html'), 1).stdout.should.contain(
      'It is large',
    );
  });

  it('has a report that is a folder, and opens wherever that is put', async () => {
    statSync(made.path(REPORT)).size.should.be.below(1e6);
    const elsewhere = join(temporaryFolder(), 'ré sults #1');
    cpSync(made.path('specford-results'), elsewhere, { recursive: true });
    await inReport(join(elsewhere, 'report.html'), OPENS_ALL);
  });

  it('is merged from its shard alone, which is of version 4', async () => {
    const shard = made.read('specford-results/shard-1-of-1.json');
    JSON.parse(shard).version.should.equal(4);
    const merging = project({
      'shard-1-of-1.json': shard,
      'cut/shard-1-of-1.json': shard.slice(0, -5000),
    });
    expectExit(await merging.run('merge cut'), 2).stderr.should.contain('it has been cut short');
    expectExit(await merging.run('merge shard-1-of-1.json -R html'), 1);
    await inReport(merging.path(REPORT), OPENS_ALL);
  });

  it('has its results, and says what is missing, if the page is taken from its folder', async () => {
    const alone = project({ 'report.html': made.read(REPORT) });
    await inReport(
      alone.path('report.html'),
      `it('says so', () => {
         $('h1').should.have.text('1 failing, 5 passing');
         $('.test.failed').should.contain.text('Page 6').and.contain.text('folders');
       });`,
    );
  });

  it('leaves nothing behind once a small one has followed it', async () => {
    made.write('features/a.js', "it('t', () => {})");
    expectExit(await made.run('-R html --shard 1/1'), 0);
    filesIn(made.path('specford-results'))
      .filter((name) => !name.startsWith('.'))
      .sort()
      .should.eql(['report.html', 'shard-1-of-1.json']);
  });
});

describe('Whatever befalls the evidence', () => {
  const failing = (title, rest = '') =>
    `feature('F', (context, browser) => { it('${title}', () => { browser.visit('data:text/html,<p>${title}'); throw new Error('No'); }); ${rest} });`;
  const untilThere = (file) =>
    `it('waits', () => wait.until(() => require('fs').existsSync('${file}'), { for: 60_000 })).timeout(90_000);`;

  it('the results are reported when it cannot be written', async () => {
    const { run, read } = project({
      'features/a.js': failing('fails'),
      taken: 'A file, and no folder',
    });
    const { output } = expectExit(
      await run('--trace --results taken/results -R spec -R junit=junit.xml -R html=report.html'),
      1,
    );
    output.should.contain('1 failing').and.contain('ENOTDIR');
    read('junit.xml').should.contain('<failure message="No"');
    read('report.html').should.contain('"message":"No"');
  });

  it('Ctrl-C leaves a report with the traces so far', async () => {
    const { start, path } = project({ 'features/a.js': failing('fails', untilThere('never')) });
    const run = start('--trace on-failure');
    await run.until(/1\) fails/);
    run.child.kill('SIGINT');
    expectExit(await run.ended, 130);
    await inReport(
      path(REPORT),
      `it('has the failure', () => { ready(); $('h1').should.contain.text('Interrupted'); page()('p').should.have.text('fails'); });`,
    );
  });

  it("two runs at once keep each other's, and the next clears both", async () => {
    const { start, run, write, path, read } = project({
      'a.js': failing('first', untilThere('go')),
      'b.js': failing('second'),
      'c.js': "it('t', () => {})",
    });
    const first = start('a.js -R spec -R html');
    await first.until(/1\) first/);
    expectExit(await run('b.js -R html'), 1);
    write('go', '');
    expectExit(await first.ended, 1).stdout.should.contain('2-report.html');
    read(REPORT).should.contain('"second"');
    read('specford-results/2-report.html').should.contain('"first"').and.contain('data:image/png');
    const folders = () =>
      new Set(filesIn(path('specford-results')).map((name) => name.split('/')[0]));
    folders().should.include.keys('f-first', 'f-second');
    expectExit(await run('c.js'), 0);
    folders().should.be.empty;
  });
});
