import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { expectExit, project } from '../support/project';

describe('--inspect-brk', () => {
  it('stops in a test for longer than its timeout and the watchdog allow, and goes on', async () => {
    const run = project({
      'features/a.ts': `feature('A', (context, browser, $) => it('t', function () {
        this.timeout(500);
        browser.visit('data:text/html,<p>hi');
        const secret: string = 'seen';
        debugger;
        $('p').should.have.text('hi');
      }));`,
    }).start('--inspect-brk=0');
    const socket = new WebSocket(/ws:\S+/.exec(await run.until(/ws:\S+\n/))[0]);
    await once(socket, 'open');
    let id = 0;
    const send = (method, params) => socket.send(JSON.stringify({ id: ++id, method, params }));
    const seen = [];
    socket
      .on('error', () => {})
      .on('message', async (data) => {
        const { method, params, result } = JSON.parse(data);
        if (result?.result) seen.push(result.result.value);
        if (method !== 'Debugger.paused') return;
        if (params.reason === 'other') {
          const [{ callFrameId }] = params.callFrames;
          send('Debugger.evaluateOnCallFrame', { callFrameId, expression: 'secret' });
          // The time spent here is what is under test.
          await delay(4500);
        }
        send('Debugger.resume');
      });
    send('Debugger.enable');
    send('Runtime.runIfWaitingForDebugger');
    expectExit(await run.ended, 0).stdout.should.contain('1 passing');
    seen.should.eql(['seen']);
  });
});

describe('A replaced clock', () => {
  it('changes no deadline', async () => {
    const { results } = project({
      'features/a.js': `for (const time of [0, 4e12]) feature('At ' + time, (context, browser, $) => {
        before(() => Object.assign(globalThis, { setTimeout() {}, setImmediate() {} }).Date.now = () => time);
        it('acts', () => (browser.visit('data:text/html,<p>hi'), $('p').should.have.text('hi')));
        it('gives up', (done) => wait.until(() => false, { for: 50 }, (error) => done(!error)));
      });`,
    });
    (await results()).tests.should.eql(['✓ acts', '✓ gives up', '✓ acts', '✓ gives up']);
  });
});
