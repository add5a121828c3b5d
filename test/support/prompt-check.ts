import { expectExit, project } from './project';
import { inTerminal } from './terminal';

/** Pauses a test, marks a selector, acts and goes on. `args` choose the browser. */
export async function checkPause(args) {
  const { prompt, type, send, ended } = inTerminal(
    project({
      'features/a.js': `feature('F', (context, browser, $) => it('t', () => {
        browser.visit('data:text/html,<button onclick="this.remove()">Go</button>');
        browser.pause();
        $('button').should.not.be.present;
      }));`,
    }),
    args,
  );
  await prompt();
  (await type("button 'Go'")).should.match(/^1 match:\n.*<button>Go/);
  (await type("click button 'Go'")).should.equal('ok\nF> ');
  send('continue\r');
  expectExit(await ended, 0);
}
