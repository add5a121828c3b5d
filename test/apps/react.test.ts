import { expectExit, freePort } from '../support/project';
import { adopt } from './adopt';

describe('A Vite and React app', () => {
  const { write, read, path, specford } = adopt('react', {
    output: 'dist',
    init: ['e2e'],
    features: 'e2e/features',
  });
  const FEATURE = `import { search } from '@/search';
    feature('Shop', { tags: 'smoke' }, (context, browser, $) => {
      it('lists the teas', () => {
        browser.visit('/teas/all');
        $('li b').waiting(15_000).should.have.texts(search(''));
        $({ text: 'Rooibos' }).closest('li').find({ button: 'Buy' }).should.be.disabled;
        $('li').filter({ has: 'button:enabled' }).texts.should.eql(['Assam Buy', 'Sencha Buy']);
        $({ field: 'Search' }).should.be.editable;
        $('h1').should.have.css('color', 'teal');
      });
    });
    feature('Broken', (context, browser, $) => {
      it('buys', { tags: ['crash'] }, () => (browser.visit('/broken'), $({ button: 'Buy' }).click()));
    });`;

  it('passes a feature on its build, and with coverage on its development server', async () => {
    write('e2e/features/shop.ts', FEATURE);
    write('e2e/env.ts', "export const config = { server: { static: '../dist', fallback: true } };");
    expectExit(await specford('e2e', '--tag', 'smoke', '--typecheck'), 0);
    const port = await freePort();
    const command = `npx vite --host 127.0.0.1 --port ${port}`;
    const server = { command, url: `http://127.0.0.1:${port}` };
    write('dev.ts', `export const config = ${JSON.stringify({ server })};`);
    expectExit(await specford('e2e', '--tag', 'smoke', '--config', 'dev.ts', '--coverage'), 0);
    const lcov = read('specford-results/coverage/lcov.info');
    lcov.match(/(?<=^SF:).*/gm).should.include.members(['src/main.tsx', 'src/search.ts']);
    const { statementMap, s: counts } = JSON.parse(
      read('specford-results/coverage/coverage-final.json'),
    )[path('src/main.tsx')];
    // That line has an `if`, which has run, and a `throw`, which has not.
    Object.keys(counts)
      .filter((id) => statementMap[id].start.line === 8)
      .map((id) => counts[id] > 0)
      .should.eql([true, false]);
  });

  it('shows a crash while rendering', async () => {
    expectExit(await specford('e2e', '--tag', 'crash', '--wait', '500'), 1).stdout.should.match(
      /no such button[^]*Uncaught in the page:\s+TypeError: the shelf is missing/,
    );
  });

  it('says that a stylesheet needs the bundler', async () => {
    write('e2e/features/shop.ts', "import '@/main';");
    expectExit(await specford('e2e'), 2).stderr.should.match(
      /src\/main.tsx:3:.*"\.\/app.css" can be imported only through the app's bundler/,
    );
  });
});
