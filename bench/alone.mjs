// Measurements of Specford that have no counterpart in the other tools.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { answerTimes, EDITOR_FILES } from './editor.mjs';
import { inTurns, measure, median, memoryOf, run, summary } from './measure.mjs';
import { observersShare } from './observer.mjs';
import { SPECFORD, WORK, commandFor } from './tools.mjs';

async function repeat(runs, once) {
  const values = [];
  while (values.length < runs) values.push(await once());
  return values;
}

function inNewFolder(name, files, args, expects) {
  const cwd = join(WORK, 'alone', name);
  mkdirSync(join(cwd, 'features'), { recursive: true });
  // Without one of its own, it would take the examples' env file, with its app and projects.
  const all = { 'env.js': 'exports.config = {}', ...files };
  for (const [file, content] of Object.entries(all)) writeFileSync(join(cwd, file), content);
  return { args: [SPECFORD, ...args], cwd, expects };
}

async function loading(url, runs) {
  const { recycled, fresh } = await inTurns(runs, ['recycled', 'fresh'], (name) =>
    measure(
      commandFor('specford', { files: ['load.ts'], tests: 20, recycle: name === 'recycled' }, url),
    ),
  );
  return `${summary(recycled)}; with \`recycle: false\` ${summary(fresh)}`;
}

/** Loads the React app from a server that takes its time over each file, and lets any cache keep it. */
async function staticCache(url, runs) {
  const scenario = { files: ['load.ts'], tests: 20, app: 'far/react' };
  const { none, static: shared } = await inTurns(runs, ['none', 'static'], (name) =>
    measure(commandFor('specford', { ...scenario, shared: name }, url)),
  );
  return `${summary(shared)}, and without it ${summary(none)}`;
}

async function tracing(url, runs) {
  const { off, on } = await inTurns(runs, ['off', 'on'], (name) => {
    const command = commandFor('specford', { files: ['todo.ts', 'todo-more.ts'], tests: 20 }, url);
    return measure({
      ...command,
      args: [...command.args, ...(name === 'on' ? ['--trace', 'on-failure'] : [])],
    });
  });
  return `${summary(on)}, and without it ${summary(off)}: ${(median(on) / median(off)).toFixed(2)} times`;
}

/** From the start of its loading until the first failure's page is shown. */
async function largeReport(url, runs) {
  const feature = `for (let group = 0; group < 20; group++) feature('Group ' + group, { isolate: 'test' }, (context, browser, $) => {
    for (let test = 0; test < 49; test++) it('passes ' + test, () => browser.evaluate(() => 1));
    it('fails', () => {
      browser.visit('${url}/react/');
      for (let item = 0; item < 10; item++) $('#new-todo').fill(group + ' item ' + item).press('Enter');
      $('#todo-list li').now.should.have.count(0);
    });
  });`;
  const { args, cwd } = inNewFolder('report', { 'features/a.js': feature }, [
    '--trace',
    'on-failure',
    '-R',
    'dot',
  ]);
  const { stdout } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  if (!/980 passing[^]*20 failing[^]*have count 0/.test(stdout)) throw new Error(stdout);
  const report = join(cwd, 'specford-results/report.html');
  const opening = `feature('Report', (context, browser, $) => it('opens', () => {
    browser.visit(${JSON.stringify(pathToFileURL(report))});
    $('.replay[aria-busy=false]').should.be.visible;
    console.log('took', browser.evaluate(() => performance.now()));
  }));`;
  const viewer = inNewFolder('viewer', { 'features/a.js': opening }, []);
  const times = await repeat(runs, () => {
    const output = execFileSync(process.execPath, viewer.args, {
      cwd: viewer.cwd,
      encoding: 'utf8',
    });
    return Number(/took ([\d.]+)/.exec(output)[1]) / 1000;
  });
  return `${summary(times)}, for ${(statSync(report).size / 1e6).toFixed(1)} MB`;
}

async function watchRerun(url, runs) {
  const { args, cwd, env } = commandFor('specford', { files: ['one.ts'] }, url);
  const child = spawn(process.execPath, [...args, '--watch'], {
    cwd,
    env: { ...process.env, ...env },
  });
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  const rerun = async () => {
    const start = performance.now();
    output = '';
    appendFileSync(join(cwd, 'one.ts'), '//\n');
    await once(child.stderr, 'data');
    if (!output.includes('1 passing')) throw new Error(`The rerun did not pass:\n${output}`);
    return (performance.now() - start) / 1000;
  };
  await once(child.stderr, 'data');
  // The first loads the compiler.
  const values = (await repeat(runs + 1, rerun)).slice(1);
  child.kill();
  return summary(values);
}

/** From Ctrl-C to the end of a run whose test never returns. */
async function interrupt(url) {
  const feature = `feature('F', (context, browser) => it('is stuck', () => {
    browser.visit('${url}/one');
    require('fs').writeSync(2, 'stuck');
    for (;;);
  }));`;
  const { args, cwd } = inNewFolder('interrupt', { 'features/a.js': feature }, []);
  const child = spawn(process.execPath, args, { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
  await once(child.stderr, 'data');
  const start = performance.now();
  child.kill('SIGINT');
  await once(child, 'exit');
  return (performance.now() - start) / 1000;
}

async function features(count, url) {
  const feature = `feature('F', (context, browser, $) => it('t', () => { browser.visit('${url}/one'); $('button').click(); $('h1').should.have.text('Clicked'); }));\n`;
  const files = Object.fromEntries(
    Array.from({ length: count / 10 }, (_, index) => [`features/${index}.js`, feature.repeat(10)]),
  );
  const peak = await measure(
    inNewFolder(
      `features-${count}`,
      files,
      ['-j', '1', '-R', 'dot'],
      new RegExp(` ${count} passing`),
    ),
    true,
  );
  return `${peak.toFixed(0)} MB (one run)`;
}

/** The command's own process, which is the one that keeps the traces. */
async function tracedMemory(count, url) {
  const feature = `feature('F', { isolate: 'test' }, (context, browser, $) => {
    for (let test = 0; test < 10; test++) it('t' + test, () => {
      browser.visit('${url}/one');
      browser.evaluate(() => {
        const rows = Array.from({ length: 500 }, () => '<li><a href=#>' + Math.random() + '</a>');
        document.body.insertAdjacentHTML('beforeend', rows.join(''));
      });
      $('button').click();
      $('h1').should.have.text('Clicked');
    });
  });`;
  const files = Object.fromEntries(
    Array.from({ length: count / 10 }, (_, index) => [`features/${index}.js`, feature]),
  );
  const args = ['-j', '1', '-R', 'dot', '--trace'];
  let peak = 0;
  await run(
    inNewFolder(`traced-${count}`, files, args, new RegExp(` ${count} passing`)),
    ([command]) => (peak = Math.max(peak, memoryOf(command))),
  );
  return `${peak.toFixed(0)} MB (one run)`;
}

async function check(lines, runs) {
  const block = `visit /page:\n  query .list:\n    fill 'input' 'text'\n    click button 'Save'\n    after 3 'li' exist\n`;
  const command = inNewFolder(
    `spec-${lines}`,
    { 'features/a.spec': block.repeat(lines / 5) },
    ['compile', 'features/a.spec', '--out', 'out'],
    /a\.ts/,
  );
  return summary(await repeat(runs, () => measure(command)));
}

async function forms(count, delay) {
  const site = `node ${JSON.stringify(join(import.meta.dirname, '../test/support/form-site.mjs'))}`;
  const scenario = {
    url: `/?how=late&delay=${delay}`,
    formSelector: 'form',
    formFill: { name: 'A', comment: 'B' },
    thankyouPageTextRegex: 'Thank you',
    expectEmail: { field: 'comment' },
  };
  const files = {
    'env.js': `exports.config = ${JSON.stringify({ server: { command: site }, mail: { smtp: {} } })}`,
    'features/all.form.json': JSON.stringify(Array(count).fill(scenario)),
  };
  return `${(await measure(inNewFolder('forms', files, ['-j', '1', '-R', 'dot'], new RegExp(` ${count} passing`)))).toFixed(1)} s (one run)`;
}

async function editor(runs) {
  const times = await answerTimes(
    inNewFolder('editor', EDITOR_FILES, ['lsp', '--stdio']),
    2000,
    runs,
  );
  const each = Object.entries(times).map(([name, own]) => `${name} ${Math.round(median(own))}`);
  return `${each.join(', ')} ms; the slowest single answer ${Math.round(Math.max(...Object.values(times).flat()))} ms`;
}

const STOCK = `const row = (n) => '<tr><td><a href=#>Item ' + n + '</a><td><input type=checkbox aria-label=Sold><td><button><i></i><span>Remove</span></button>';
  browser.route('/stock', { body: '<table>' + Array.from({ length: 2250 }, (_, n) => row(n)).join('') });
  browser.visit('http://localhost/stock');`;

/** Where Debian's rust-doc puts them. */
const RUST_DOCS = process.env.RUST_DOCS ?? '/usr/share/doc/rust-doc/html';

function outlineOfDocs(runs) {
  if (!existsSync(RUST_DOCS)) return 'needs rust-doc, or RUST_DOCS';
  const config = { server: { static: RUST_DOCS }, wait: 60_000, timeout: 0 };
  return outline("browser.visit('/std/vec/struct.Vec.html');", runs, config);
}

/** `opening` is the code that opens the page. */
async function outline(opening, runs, config = {}) {
  const feature = `feature('Outline', (context, browser) => it('is quick', () => {
    ${opening}
    browser.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))));
    const start = Date.now();
    browser.outline().should.match(/… and \\d+ more/);
    console.log('took ' + (Date.now() - start));
  }));`;
  const files = {
    'features/a.js': feature,
    'env.js': `exports.config = ${JSON.stringify(config)}`,
  };
  const timeIn = (browser) => {
    const { args, cwd } = inNewFolder('outline', files, ['--browser', browser]);
    return (
      /took (\d+)/.exec(execFileSync(process.execPath, args, { cwd, encoding: 'utf8' }))[1] / 1000
    );
  };
  const { chromium, firefox } = await inTurns(runs, ['chromium', 'firefox'], timeIn);
  return `${summary(chromium)}; in Firefox ${summary(firefox)}`;
}

const TIMERS = {
  none: '',
  unrelated: 'setInterval(() => setTimeout(() => {}, 40), 20)',
  debounced: 'let id; oninput = () => { clearTimeout(id); id = setTimeout(() => {}, 300); }',
};

/** Milliseconds for one of 100 fills, by what timers the page sets. */
async function fills(runs) {
  const timeWith = (kind) => {
    const feature = `feature('Fill', (context, browser, $) => it('is quick', () => {
      browser.route('/search', { body: '<input><script>${TIMERS[kind]}</script>' });
      browser.visit('http://localhost/search');
      const start = Date.now();
      for (let n = 0; n < 100; n++) $('input').fill('Item ' + n);
      console.log('took ' + (Date.now() - start));
    }));`;
    const { args, cwd } = inNewFolder('fill', { 'features/a.js': feature }, []);
    const output = execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });
    return /took (\d+)/.exec(output)[1] / 100;
  };
  const samples = await inTurns(runs, Object.keys(TIMERS), timeWith);
  return Object.entries(samples)
    .map(([kind, times]) => `${kind} ${summary(times, 'ms')}`)
    .join('; ');
}

const timing = (scenario) => async (url, runs) =>
  summary(await repeat(runs, () => measure(commandFor('specford', scenario, url))));

export const ALONE = {
  load: ['20 tests that only load TodoMVC', loading],
  cache: ["The same from a server 50 ms away, with `cache: 'static'`", staticCache],
  firefox: [
    '20 TodoMVC tests in Firefox',
    timing({ files: ['todo.ts', 'todo-more.ts'], tests: 20, browserName: 'firefox' }),
  ],
  webkit: [
    '20 TodoMVC tests in WebKit',
    timing({ files: ['todo.ts', 'todo-more.ts'], tests: 20, browserName: 'webkit' }),
  ],
  trace: ['`todo` with `--trace on-failure`', tracing],
  report: ['Opening a report of 1,000 tests, 20 of them traced failures', largeReport],
  watch: ['From saving a TypeScript file to its result, with `--watch`', watchRerun],
  interrupt: [
    'From Ctrl-C to the end of a run that is stuck',
    async (url, runs) => summary(await repeat(runs, () => interrupt(url))),
  ],
  'todo-200': [
    '200 TodoMVC tests, one worker',
    async (url) =>
      `${(await measure(commandFor('specford', { files: ['todo.ts', 'todo-more.ts'], tests: 200 }, url))).toFixed(1)} s (one run)`,
  ],
  'large-2k': [
    'Finding in a page of 2,000 elements',
    timing({ files: ['large.ts'], elements: 2000 }),
  ],
  outline: ['The first outline of a page of 20,000 elements', (_, runs) => outline(STOCK, runs)],
  'outline-docs': ["The same for the docs of Rust's Vec", (_, runs) => outlineOfDocs(runs)],
  editor: [
    'The language server on 2,000 lines, from a change to the answer',
    (_, runs) => editor(runs),
  ],
  fill: ['One `fill`, by the timers that its page sets', (_, runs) => fills(runs)],
  observer: [
    "The observer's share of the MUI app's main thread",
    async (url, runs) => summary(await repeat(runs, () => observersShare(url)), '%'),
  ],
  'memory-100': ['Peak memory over 100 features', (url) => features(100, url)],
  'memory-1000': ['Peak memory over 1,000 features', (url) => features(1000, url)],
  'traced-100': [
    "The command's peak memory over 100 traced tests",
    (url) => tracedMemory(100, url),
  ],
  'traced-1000': [
    "The command's peak memory over 1,000 traced tests",
    (url) => tracedMemory(1000, url),
  ],
  'spec-10k': ['Compiling a .spec file of 10,000 lines', (_, runs) => check(10_000, runs)],
  'spec-100k': ['Compiling a .spec file of 100,000 lines', (_, runs) => check(100_000, runs)],
  forms: ['200 form scenarios whose mail each takes 10 s, one worker', () => forms(200, 10_000)],
};
