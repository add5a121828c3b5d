import { setTimeout as delay } from 'node:timers/promises';
import { expectExit, project } from '../support/project';

describe('A run that is suspended for longer than its timeout', () => {
  // The test lifts its own limit afterwards, so only being killed could fail it.
  const SOURCE = `describe('F', () => it('waits', function () {
    console.log('worker', process.pid);
    while (!require('fs').existsSync('resumed'));
    this.timeout(0);
  }));`;

  for (const stopped of [['worker'], ['command', 'worker']]) {
    it(`kills no worker, where that was the ${stopped.join(' and the ')}`, async function () {
      if (process.platform !== 'linux') this.skip();
      const made = project({ 'features/a.js': SOURCE });
      const run = made.start('-t 1s');
      const worker = Number(/worker (\d+)/.exec(await run.until(/worker \d+\n/))[1]);
      const pids = stopped.map((name) => (name === 'worker' ? worker : run.child.pid));
      for (const pid of pids) process.kill(pid, 'SIGSTOP');
      // The time is what is being tested: the timeout and the grace after it.
      await delay(5000);
      made.write('resumed', '');
      for (const pid of pids) process.kill(pid, 'SIGCONT');
      expectExit(await run.ended, 0);
    });
  }
});
