import { expectExit, project, requireCommands } from '../support/project';

/** Has the shape of a library that a template holds, and would fail every test that it was given. */
const COPY = `(function (scope) {
  var self = { assert: function () { throw 1; }, async: function () { throw 1; }, test: function () { throw 1; } };
  if (scope.wru === undefined) scope.wru = self;
  return self;
})(this)`;
const one = (name, check = 'true') =>
  `wru.test({ name: '${name}', test: function () { wru.assert('${name}', ${check}); } });`;

const API = `var order = [];
wru.timeout = 300;
wru.test([
  { name: 'shares an object',
    setup: function (tmp) { tmp.n = 1; },
    test: function (tmp) {
      wru.assert('gives its value', wru.assert(tmp.n + 1) === 2 && window.order === order);
      setTimeout(wru.async('later', function () { order.push('async'); wru.assert(true); }, 2000), 400);
    },
    teardown: function (tmp) { order.push('teardown ' + tmp.n); } },
  { description: 'waited', test: function (tmp) { wru.assert(order.join() === 'async,teardown 1' && !tmp.n); } },
  { name: 'fails twice', test: function () {
    wru.assert('first', 0);
    wru.assert('second', undefined);
  } },
  { name: 'throws', test: function () {
    null.x;
  }, teardown: function () { wru.log('torn down'); } },
  { name: 'never comes', test: function () {
    var late = wru.async('the answer', function () { wru.assert(false); });
    setTimeout(late, 500);
  } },
  { name: 'needs an assertion', test: function () {
    var request = new XMLHttpRequest();
    request.open('get', 'data.txt');
    request.onreadystatechange = wru.async(function () {
      if (this.readyState !== 4) return;
      wru.assert(this.responseText === 'hello');
      setTimeout(wru.async(function () { throw new Error('nested'); }, 2000), 400);
    }, 5000);
    request.send();
  } },
  { name: 'rejects', test: async function () { await 0; throw new Error('async'); } },
  { name: 'has no body' },
  { test: function () { ${one('late')} } },
], function () { wru.log('the end'); });`;

const BREAKING = `for (var owner of [Array.prototype, Function.prototype, String.prototype, Promise.prototype, RegExp.prototype])
  for (var key of Object.getOwnPropertyNames(owner)) if (key !== 'constructor' && key !== 'length') try { owner[key] = function () { throw new Error('changed'); }; } catch (_) {}
Array.prototype[Symbol.iterator] = Object.prototype.hasOwnProperty = null; Object.prototype.toJSON = function () { return 1; }; Object.prototype.extra = 1;`;

for (const browser of ['chromium', 'firefox']) {
  describe(`specford wru in ${browser}`, () => {
    before(function () {
      if (browser === 'firefox') requireCommands(this, 'firefox|firefox-esr');
    });
    const run = (files, ...args) =>
      project(files)
        .run(['wru', ...args, '--browser', browser, '-R', 'json', '--wait', '1s'])
        .then((ran) => {
          const json = JSON.parse(ran.stdout || JSON.stringify(ran.stderr));
          const marks = { failures: '✗', pending: '-', passes: '✓' };
          const markOf = ({ fullTitle }) =>
            Object.entries(marks).find(([list]) =>
              json[list].some((test) => test.fullTitle === fullTitle),
            )[1];
          const errors = Object.fromEntries(
            json.failures.map(({ title, file, err }) => [
              title === 'load the file' ? /[^/]*$/.exec(file)[0] : title,
              err.stack,
            ]),
          );
          return {
            ...ran,
            tests: json.tests.map((test) => `${markOf(test)} ${test.title}`),
            errors,
          };
        });

    it("keeps to wru's manual, and points at lines", async () => {
      const ran = await run({ 'test/api.js': API, 'test/data.txt': 'hello' }, 'test/api.js');
      const { tests, errors, stderr } = expectExit(ran, 1);
      tests.should.eql([
        '✓ shares an object',
        '✓ waited',
        '✗ fails twice',
        '✗ throws',
        '✗ never comes',
        '✗ needs an assertion',
        '✗ rejects',
        '- has no body',
        '✓ test 9',
        '✓ late',
      ]);
      errors['fails twice'].should.match(
        /failed: first\n {2}And at test\/api.js:14:\d+: Assertion failed: second\n\s+at test\/api.js:13:/,
      );
      errors.throws.should.match(/TypeError.*\n\s+at test\/api.js:17:/);
      errors['never comes'].should.match(/after 300 ms .*"the answer".\n\s+at test\/api.js:20:/);
      errors['needs an assertion'].should.contain('nested');
      stderr.should.match(/torn down\nthe end\n/);
    });

    it('runs files for Node, PhantomJS and browsers, with or without a copy of the library', async () => {
      const { tests, errors } = await run(
        {
          'src/sum.js': "module.exports = function (a) { return a + require('./one.json'); };",
          'src/one.json': '1',
          'src/plain.js': 'var plain = 1;',
          'src/broken.js': 'exports.go = function () {\n  throw new Error("deep");\n};',
          't/a-node.js': `#!/usr/bin/env node\nvar wru = require('../build/wru.console.js'), sum = require('../src/sum');\n${one('node', 'sum(1) === 2 && global === window')}
            wru.test({ name: 'deep', test: require('../src/broken').go });`,
          't/b-package.js': `const { wru } = require('wru'), fs = require('fs');\n${one('package')}`,
          't/c-copy.js': `function wru(wru) { ${one('copy')} }\nwru(${COPY});`,
          't/d-phantom.js': `var page = require('webpage').create();
            page.open(phantom.args[0] || 'about:blank', function () {
              page.injectJs('src/plain.js');
              page.evaluate(function () { ${COPY}; });
              page.evaluate(function (n) { ${one('phantom', 'n === plain')} }, 1);
              phantom.exit();
            });`,
          't/e-tag.html': `<p id=a></p><script src=../build/wru.min.js></script><script src=/src/plain.js></script>\n<script>${one('tag', 'a && plain')}\n${one('in a page', 0)}</script>`,
          't/f-copy.html': `<script>function wru(wru) { ${one('copy in a page')} }</script><div id=wru></div><script>wru(${COPY})</script>`,
          't/g-none.js': '// No wru tests yet.',
          't/h-half.js': `${one('half')}\nmissing();`,
          't/i-half.html': `<script>${one('half')}</script><script src=gone.js></script>`,
          't/j-after.js': `${one('before')}\nwru.after = function () { wru.assert('at the end', false); };`,
          't/k-leaves.js': `wru.test({ name: 'leaves', test: function () { location = 'e-tag.html'; wru.async(function () {}); } });${one('left')}`,
        },
        't',
      );
      tests
        .join(', ')
        .should.equal(
          '✓ node, ✗ deep, ✓ package, ✓ copy, ✓ phantom, ✓ tag, ✗ in a page, ✓ copy in a page, ✗ load the file, ✗ load the file, ✗ load the file, ✓ before, ✗ after the last test, ✗ leaves, ✗ left',
          JSON.stringify(errors),
        );
      errors.deep.should.contain('at src/broken.js:2:');
      errors['in a page'].should.contain('at t/e-tag.html:3:');
      errors['g-none.js'].should.contain('t/g-none.js has no tests');
      errors['h-half.js'].should.match(/missing is not defined\n\s+at t\/h-half.js:2:/);
      errors['i-half.html'].should.contain('gone.js could not be loaded');
      errors.leaves.should.contain('The page left for');
    });

    it("runs in an app's page that has a policy and has changed the prototypes", async () => {
      const { tests, errors } = await run(
        {
          'env.js': "exports.config = { server: { static: 'site' } };",
          'site/index.html': `<meta http-equiv=Content-Security-Policy content="script-src 'self'"><h1>App</h1><script src=app.js></script>`,
          'site/app.js': BREAKING,
          'a.js': `var wru = require('wru');\n${one('sees the app', "document.body.firstChild.textContent === 'App' && [].extra")}\n${one('fails', 0)}
            wru.test({ name: 'waits', test: function () { setTimeout(wru.async(function () { wru.assert(1); }), 20); } });`,
        },
        ...['a.js', '--page', '/'],
      );
      tests.should.eql(['✓ sees the app', '✗ fails', '✓ waits'], JSON.stringify(errors));
      errors.fails.should.contain('at a.js:3:');
    });

    if (browser === 'firefox') return;

    it('shuffles with wru.random, lets an async outlast the timeout, and refuses a syntax error', async () => {
      const names = Array.from({ length: 20 }, (_, index) => `t${index}`);
      const slow = `wru.test({ name: 'slow', test: function () { setTimeout(wru.async(function () { wru.assert(1); }), 5000); } });`;
      const { tests } = expectExit(
        await run(
          { 'a.js': `wru.random = true;${names.map((name) => one(name)).join('')}`, 'b.js': slow },
          'a.js',
          'b.js',
          '--timeout',
          '4s',
        ),
        0,
      );
      const inOrder = [...names, 'slow'].map((name) => `✓ ${name}`);
      tests.should.have.members(inOrder).and.not.eql(inOrder);
      expectExit(await project({ 'a.js': '\nwru.test({;' }).run('wru a.js'), 2).stderr.should.match(
        /^a.js:2:11: SyntaxError/,
      );
    });
  });
}
