import { runIn } from '../support/npm';
import { expectExit } from '../support/project';
import { adopt } from './adopt';

describe('An Express app with Jest', () => {
  const { write, has, read, folder, specford } = adopt('express', { output: 'dist' });

  it("keeps its own env.js, and its tsconfig's comment", () => {
    [has('env.ts'), has('features/env.ts')].should.eql([false, true]);
    read('tsconfig.json').should.contain('// No include');
  });

  it("passes a feature that runs it off the thread, and compiles beside Jest's globals", async () => {
    write(
      'src/acceptance.ts',
      `import { before, describe, expect as chai, feature, it, offThread } from 'specford/no-globals';
       const notes = offThread<typeof import('./notes')>('./notes');
       const port: number = offThread<typeof import('./server')>('./server').start();
       feature('Notes', (context, browser, $) => {
         before(() => notes.addNote('seeded'));
         describe('of two kinds', { tags: 'api' }, () => {
           it('are listed', function () {
             this.timeout(20_000);
             const url = 'http://127.0.0.1:' + port;
             chai(context.http.post(url + '/notes', { json: { note: 'sent' } }).json).to.eql({ count: 2 });
             browser.visit(url);
             $('li').should.have.texts(notes.allNotes());
             chai(() => notes.addNote('')).to.throw(RangeError, 'cannot be empty');
           });
         });
       });`,
    );
    await runIn(folder, 'npm', 'run', 'check');
    const run = await specford('src/acceptance.ts', '--config', 'features/env.ts');
    expectExit(run, 0).stdout.should.contain('1 passing');
  });

  it("keeps time under sinon's fake timers, even if they are never restored", async () => {
    write(
      'features/time.js',
      `for (const name of ['A', 'B']) feature(name, (context, browser, $) => {
         before(() => name === 'A' && require('sinon').useFakeTimers(0));
         it('acts', (done) => browser.visit('data:text/html,<p>hi', () => ($('p').should.have.text('hi'), done())));
         it('gives up', () => expect(() => wait.until(() => false, { for: 50 })).to.throw('Timed out'));
         it('waits', (done) => { let tries = 0; wait.until(() => ++tries > 3, done); });
       });`,
    );
    expectExit(await specford('features/time.js'), 0).stdout.should.contain('6 passing');
  });
});
