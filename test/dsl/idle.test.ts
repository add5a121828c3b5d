import { PAGE_SERVER, expectExit, project } from '../support/project';

const envWith = (config) =>
  `exports.config = { server: { command: ${JSON.stringify(PAGE_SERVER)} }, isolate: 'test', ${config} }`;
const addressOf = (html) => `/page?${new URLSearchParams({ html })}`;
const show = (html) => `browser.visit(${JSON.stringify(addressOf(html))})`;
const featureOf = (tests) =>
  `feature('F', (context, browser, $) => {\n${Object.entries(tests)
    .map(([title, body]) => `it('${title}', () => { ${body} });`)
    .join('\n')}\n});`;

describe('config.idle', () => {
  it('sets the longest timer, and the addresses that are never waited for', async () => {
    const judge = `$('button').click(); $('.error').once.should.not.be.present`;
    const { tests, errors } = await project({
      'env.js': envWith(`idle: { timers: 2000, ignore: ['/never', /\\/slow/] }`),
      'features/a.js': featureOf({
        timer: `${show(`<button onclick="setTimeout(() => (className = 'error'), 1300)">Go</button>`)}; ${judge}`,
        ignored: `${show(`<button onclick="fetch('/slow?delay=2500').then(() => (className = 'error'))">Go</button>`)}; ${judge}`,
        other: `${show(`<button onclick="fetch('/never'); fetch('/api?delay=300').then(() => (className = 'error'))">Go</button>`)}; ${judge}`,
      }),
    }).results();
    tests.should.eql(['✗ timer', '✓ ignored', '✗ other']);
    errors[1].should.contain('it was there').and.not.contain('went on after');
  });

  it('is checked with the rest of the config', async () => {
    const run = await project({
      'env.js': envWith('idle: { timer: 5, ignore: [1] }'),
      'features/a.js': "it('t');",
    }).run('check');
    expectExit(run, 2)
      .stderr.should.contain('Did you mean "timers"?')
      .and.contain('ignore[0] must be a string or a RegExp');
  });
});

describe('The end of a test', () => {
  const THROWS_LATE = `<button onclick="textContent = 'Saving'; fetch('/api?delay=600').then(() => setTimeout(() => null.id, 200))">Save</button>`;

  it('waits for an error that the last click leads to, with failOnPageError', async () => {
    const { tests, errors } = await project({
      'env.js': envWith('failOnPageError: true'),
      'features/a.js': featureOf({
        click: `${show(THROWS_LATE)}; $('button').click().should.have.text('Saving')`,
        next: show('<p>'),
      }),
      'features/b.spec': `visit ${addressOf(THROWS_LATE)}:
        click button 'Save'
        after text 'Saving' exists
        after button 'Saving' isEnabled`,
    }).results('-j 1');
    tests.should.eql([
      '✗ click',
      '✓ next',
      "✓ after text 'Saving' exists",
      "✗ after button 'Saving' isEnabled",
    ]);
    for (const error of errors) error.should.match(/^The page did not catch an error: TypeError/);
  });

  it('waits for the timers of a last fill, which may undo it', async () => {
    const fill = (later) =>
      `${show(`<input oninput="setTimeout(() => ${later}, 500)">`)}; $('input').fill('Ann')`;
    const { tests, errors } = await project({
      'env.js': envWith(''),
      'features/a.js': featureOf({ undone: fill(`(value = '')`), kept: fill('0') }),
    }).results();
    tests.should.eql(['✗ undone', '✓ kept']);
    errors.should.eql([
      'At the end of the test, a timer undid the fill of <input>: the page left its value as "".',
    ]);
  });

  it('waits for an async helper that was not awaited, and warns of one that outlasts the wait', async () => {
    const pause = (time) => `await new Promise((go) => setTimeout(go, ${time}))`;
    const { tests, errors, stderr } = await project({
      'env.js': envWith('wait: 1500'),
      'node_modules/pool/index.js': 'exports.start = async () => { await new Promise(() => {}); };',
      'features/a.js': featureOf({
        fails: `${show('<h1>Hi</h1>')}; (async () => { ${pause(100)}; ${pause(100)}; $('h1').now.should.have.text('Bye'); })()`,
        passes: `${show('<h1>Hi</h1>')}; (async () => { ${pause(100)}; $('h1').should.have.text('Hi'); })()`,
        chained: `require('timers/promises').setTimeout(100).then(() => assert.fail('late'))`,
        outlasts: `(async () => { await new Promise(() => {}); })()`,
        race: `return (async () => { await Promise.race([1, new Promise((go) => setTimeout(go, 9000).unref())]); })()`,
        loop: `(async () => { for (;;) ${pause(5)} })()`,
        'after a loop': `return require('timers/promises').setTimeout(50)`,
        library: `require('pool').start()`,
      }),
    }).results();
    tests.should.eql([
      '✗ fails',
      '✓ passes',
      '✗ chained',
      '✓ outlasts',
      '✓ race',
      '✓ loop',
      '✓ after a loop',
      '✓ library',
    ]);
    errors[0].should.contain('to have text "Bye"');
    stderr
      .match(/^Warning.*/gm)
      .should.eql(
        [5, 7].map(
          (line) =>
            `Warning: features/a.js:${line}: the test ended while this was still waiting. Is an await missing?`,
        ),
      );
  });
});

describe('A .spec file', () => {
  const resultsOf = (spec) => project({ 'env.js': envWith(''), 'specs/a.spec': spec }).results();

  it('observes an idle page, and a loading state only with after', async () => {
    const optimistic = addressOf(`<button onclick="out.textContent = 'Milk';
      fetch('/api?delay=1200').then(() => { out.textContent = 'Refused'; alert('Sorry'); })">Add</button><p id=out>`);
    const { tests } = await resultsOf(`visit ${optimistic}:
      click button 'Add'
      after text 'Milk' exists
      after text 'Refused' doesNotExist
      text 'Milk' exists
      text 'Refused' doesNotExist\nvisit ${optimistic}:
      answer yes
      click button 'Add'
      dialog 'Sorry' wasShown`);
    tests
      .map((test) => test[0])
      .join('')
      .should.equal('✓✓✗✗✓');
  });

  it('takes only what is shown for text, and warns where a denial takes the whole of it', async () => {
    const page = addressOf(
      '<p>Error: card declined</p><input type=submit value=Retry><div id=done hidden><p>Saved</p></div>',
    );
    const { tests, stderr } = await resultsOf(`visit ${addressOf('<body hidden>Welcome')}:
      text 'Welcome' exists\nvisit ${page}:
      text 'Error' isNotVisible
      text 'Saved' isNotVisible
      text 'Retry' doesNotExist
      text 'Retry' isVisible
      first text 'Saved' exists
      selector '#done' hasText 'Saved'
      query #done:
        text 'Saved' exists
        text 'Saved' doesNotExist`);
    tests
      .map((test) => test[0])
      .join('')
      .should.equal('✗✓✓✗✓✗✗✗✓');
    stderr
      .match(/^Warning.*/gm)
      .should.eql([
        'Warning: specs/a.spec:4: no text is exactly "Error", but the page shows "Error: card declined Retry". To deny part of a text, write doesNotExist.',
      ]);
  });

  it('has lines for the clock, which may come before a visit', async () => {
    const page = addressOf(`<p id=p></p><script>p.textContent = new Date().toISOString();
      setTimeout(() => (p.textContent = 'Expired'), 30 * 60000); setTimeout(() => (document.title = 'Running'), 30 * 60000 + 200)</script>`);
    const { tests } =
      await resultsOf(`pause clock\nset clock to '2030-01-01T09:00:00Z'\nvisit ${page}:
      text '2030-01-01T09:00:00.000Z' exists
      advance clock by '29m'
      text 'Expired' doesNotExist
      advance clock '1 minute'
      text 'Expired' exists
      resume clock
      after title contains 'Running'`);
    tests
      .map((test) => test[0])
      .join('')
      .should.equal('✓✓✓✓');
  });

  it('has a wrong time or duration reported before any browser starts', async () => {
    const run = await project({
      'specs/a.spec': `set clock to 'noon'\nvisit /:\n  advance clock by '29'`,
    }).run('check');
    expectExit(run, 2)
      .stderr.should.contain("a.spec:1:14: Expected a time such as '2030")
      .and.contain("a.spec:3:20: Expected a duration such as '29m'");
  });
});
