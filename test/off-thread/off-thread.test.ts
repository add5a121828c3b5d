import { expectExit, project } from '../support/project';

const APP = `import { createServer } from 'node:http';
  import { rows } from './db';
  export const start = (): Promise<number> =>
    new Promise((resolve) => {
      const server = createServer((_, response) => response.end(rows.join()));
      server.listen(0, '127.0.0.1', () => resolve((server.address() as { port: number }).port));
    });`;

const DB = `export const rows: string[] = [];
  export const seed = async (...more: string[]) => rows.push(...more);
  export const echo = (value: unknown) => value;
  export function refuse() {
    throw Object.assign(new RangeError('full', { cause: new Error('disk') }), { code: 7 });
  }
  class Counter { #n = 0; get n() { return this.#n; } async add() { this.#n++; return this; } }
  export const counter = () => new Counter();
  export const later = () => new Promise(() => setTimeout(() => { throw new Error('stray'); }));
  export const never = () => new Promise(() => {});
  export const quit = () => process.exit(0);`;

const withTests = (tests, files) =>
  project({
    'app.ts': APP,
    'db.ts': DB,
    'features/a.ts': `import { offThread } from 'specford';
      const db = offThread<typeof import('../db')>('../db');
      ${tests}`,
    ...files,
  });

describe('offThread', () => {
  it('serves the browser in each worker, from modules that share their state', async () => {
    const feature = (name) => `feature('${name}', (context, browser, $) => it('${name}', () => {
        const count: number = db.seed('${name}');
        browser.visit('/');
        $('body').should.have.text('${name}');
        context.http.get('/').body.should.equal('${name}');
      }));`;
    const { results } = withTests(feature('a'), {
      'env.ts': `import { offThread } from 'specford';
        export const config = { baseUrl: 'http://127.0.0.1:' + offThread('./app').start() };`,
      'features/b.ts': `const db = require('specford').offThread('../db'); ${feature('b')}`,
    });
    (await results('-j 2 --typecheck')).tests.should.eql(['✓ a', '✓ b']);
  });

  it('copies data, and keeps what has methods where it is', async () => {
    const { results } = withTests(`it('t', () => {
      const data = { a: [1n, null, undefined], at: new Date(5), bytes: Buffer.from('é'), set: new Set([1]) };
      expect(db.echo(data)).to.eql(data);
      const counter = db.counter();
      counter.add().add().n.should.equal(2);
      expect(db.echo(counter)).to.equal(counter);
      const { seed } = db;
      seed('x');
      db.rows.should.eql(['x']);
      Object.keys(db).should.include('seed');
      expect(() => db.echo(() => {})).to.throw('Only data can be passed');
      expect(db.refuse).to.throw(RangeError).that.includes({ code: 7 }).and.has.nested.property('cause.message', 'disk');
    });`);
    (await results('--typecheck')).errors.should.eql([]);
  });

  it('fails with the stacks of both threads, and never hangs', async () => {
    const { results } = withTests(`it('throws', () => db.refuse());
      it('strays', () => db.later());
      it('never returns', () => db.never()).timeout(300);
      it('is missing', () => offThread('../gone'));
      it('exits', () => db.quit());`);
    const { errors, json } = await results();
    json.failures[0].err.stack.should.match(/at db.ts:5:\d+\n\s+at features\/a.ts:3/);
    errors
      .slice(1)
      .map((error) => error.split('\n')[0])
      .should.eql([
        'stray',
        "Could not call never() off the thread: it had not returned at the test's timeout of 300 ms.",
        "Cannot find module '../gone'",
        'Could not call quit() off the thread: its thread has ended, as by process.exit().',
      ]);
  });

  it('is a step in the report, and is loaded afresh by --watch', async () => {
    const { start, write, read } = withTests("it('has ' + db.rows.length, () => db.seed('a'));");
    const run = start('--watch -R html');
    (await run.until(/Watching for/)).should.contain('has 0');
    read('specford-results/report.html').should.contain('call seed() off the thread');
    write('db.ts', DB.replace('= []', "= ['a', 'b']"));
    (await run.until(/Watching for/)).should.contain('has 2');
    run.child.stdin.write('q');
    expectExit(await run.ended, 0);
  });
});
