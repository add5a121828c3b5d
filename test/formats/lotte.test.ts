import { expectExit, project } from '../support/project';
import { servePages } from '../support/serve-pages';

const PAGE = `<h1 id=top class="a b" data-kind=main style="font-weight:400">Hello <b>you</b></h1><ul><li>one<li>two</ul>
  <input name=q value=old><a href=/next>next</a><p onmousedown="this.title = 'pressed'" onmouseover="this.id = 'over'">p</p>
  <script>document.cookie = 'who=ann'</script>`;

describe('Lotte suites', () => {
  const pages = servePages();
  const header = () =>
    `@base '${pages.url}'\nPAGE = ${JSON.stringify(`/?${new URLSearchParams({ html: PAGE })}`)}\n`;
  const runCoffee = (source, args = [], files = {}) =>
    project({ 'a.coffee': header() + source, ...files }).results(
      ['--include', '*.coffee', ...args],
      {},
      'lotte',
    );

  it('have queries and assertions', async () => {
    const run = await runCoffee(`@title 'Shop'
@open PAGE, 'the home page', ->
  @describe 'properties', ->
    h1 = @$('h1')
    @assert.deepEqual [h1.tagName, h1.className, h1.attr('data-kind'), h1.attr('nothing'), @$('li').length], ['H1', 'a b', 'main', undefined, 2]
    @assert.strictEqual h1.focus, undefined
    @assert.strictEqual @$('gone').id, undefined
    @assert.equal @$('li').attr(-1, 'textContent'), 'two'
    @assert.equal h1.style['font-weight'], 400
    @assert.equal h1.passthru('innerText').innerText, 'Hello you'
    @assert.throws (-> h1.id = 'x'), /^TypeError: .*has only a getter$/
    @assert.contains @page.content, '<h1 id="top"'
    @assert.equal @page.evaluate(-> document.querySelector 'h1').tagName, 'H1'
    @success()
  @group 'DOM', ->
    @describe 'passing', ->
      word = "o'ne</script>"
      @$('li').each((li) -> li.innerHTML in ['one', 'two']).last((li) -> li.innerHTML is 'two').nth(0, 'first', (li) -> li.innerHTML is 'one').contains(/tw/)
      @$('h1').contains('has markup', '<b>you').first @using {word}, (h1) -> word.length is 13 and h1.id is 'top'
      @assert.equal @page.evaluate(@using {word}, 'return word'), word
      @$('input').input('new').contains('new')
      @assert.equal @$('input').value, 'new'
      @assert.equal @$('p').mouse(type: 'mousemove').mouse(type: 'mousedown').title, 'pressed'
      @success()
    @describe 'failing', ->
      @assert.throws (=> @$('li').each 'own words', (li) -> li.innerHTML is 'one'), /own words[^]*item \\[1\\]/
      @assert.throws (=> @$('gone').each -> true), /nothing matches/
      @assert.throws (=> @$('li').contains 'three'), /to contain 'three'/
      for name, args of {ok: [0], equal: [1, 2], notEqual: [1, '1'], strictEqual: [1, '1'], notStrictEqual: [1, 1], deepEqual: [[1], [2]], notDeepEqual: [[1], ['1']], contains: ['a', /b/], fail: [1, 2, '', '>'], throws: [->], doesNotThrow: [-> throw 'x']}
        @assert.throws (=> @assert[name] args...), @assert.AssertionError, name
      @assert.throws (=> @assert.throws (-> throw new RangeError), TypeError), (error) -> error instanceof RangeError
      @success()
  @describe 'click', ->
    self = this
    @$('a').click ->
      @assert.strictEqual this, self
      @assert.equal @$('h1').textContent, '/next'
      @success()`);
    run.errors.should.eql([]);
    run.json.tests
      .map(({ fullTitle }) => fullTitle.replace('Shop @ the home page ', ''))
      .should.have.members(['properties', 'DOM passing', 'DOM failing', 'click']);
  });

  it('overlap, wait, and skip the rest after a failure', async () => {
    const run = await runCoffee(
      `order = []
@open '/', ->
  @describe 'slow', -> setTimeout (=> order.push 'slow'; @success()), 200
  @describe 'waiter', -> @wait 'slow', 'quick', -> @assert.deepEqual order, ['quick', 'slow']; @success()
  @describe 'quick', -> order.push 'quick'; @success()
@open '/', ->
  @describe 'throws', -> throw 'Whoops!'
  @describe 'never runs', -> @success()
@open '/', ->
  @describe 'fine', -> setTimeout (=> @success()), 100
  @describe 'fails in a timer', -> setTimeout (=> @assert.ok false, 'late'), 10
  @describe 'waits for a failure', -> @wait 'fails in a timer', -> @success()
@open '/', -> @describe 'fails after success', -> @success(); throw new Error 'afterwards'
@open '/', -> @describe 'forgets success', ->
@open '/', -> @describe 'unknown', -> @wait 'quik', -> @success()
@open '/', ->
  @describe 'twin', -> @success()
  @describe 'twin', -> @success()
  @describe 'ambiguous', -> @wait 'twin', -> @success()
@open '/gone?status=404', -> @describe 'not reached', -> @success()`,
      ['--timeout', '3000'],
    );
    run.tests.should.eql([
      ...[
        '✓ slow',
        '✓ waiter',
        '✓ quick',
        '✗ throws',
        '- never runs',
        '✓ fine',
        '✗ fails in a timer',
        '✓ waits for a failure',
      ],
      ...[
        '✗ fails after success',
        '✗ forgets success',
        '✗ unknown',
        '✓ twin',
        '✓ twin',
        '✗ ambiguous',
        '✗ open /gone?status=404',
      ],
    ]);
    run.errors.should.eql([
      'Whoops!',
      'late',
      'afterwards',
      'The case had not called success() at the timeout of 3 s.',
      'Cannot wait for "quik": no case has that name. Did you mean "quick"?',
      'Cannot wait for "twin": the name is ambiguous, since more than one case has it.',
      `Could not open ${pages.url}/gone?status=404: the server answered 404.\n  Failed requests of the page:\n    404 GET ${pages.url}/gone?status=404`,
    ]);
    run.json.failures[0].err.stack.should.contain('at a.coffee:9:');
    expectExit(run, 1);
  });

  it('wait for the timers of a block that has defined no case yet', async () => {
    const run = await runCoffee(
      `@open '/', ->
  tries = 0
  poll = => if ++tries < 4 then setTimeout poll, 100 else @describe 'polled', -> throw 'It ran.'
  poll()
@open '/', -> setInterval (=> @once ?= @describe('ticked', -> @success()) ? true), 200
@open '/', -> @describe 'outer', ->
  @open '/', -> setTimeout (=> @describe 'inner', -> @success()), 200
  @success()
@open '/', -> setTimeout (=> @assert.ok false, 'In the timer.'), 200
@open '/', -> clearTimeout setTimeout (-> throw 'Cleared.'), 60000
@open '/', -> setTimeout (->), 60000
@open '/', ->
  setTimeout (-> throw 'A watchdog.'), 60000
  @describe 'watched', -> @success()
@open '/', ->
  await (await fetch '${pages.url}/?html=').text()
  @describe 'fetched', -> @success()`,
      ['--timeout', '3000'],
    );
    run.tests.should.eql([
      '✗ polled',
      '✓ ticked',
      '✓ outer',
      '✓ inner',
      "✗ the block's timers",
      "✗ the block's timers",
      '✓ watched',
      '✓ fetched',
    ]);
    run.errors.should.eql([
      'It ran.',
      'In the timer.',
      'The block still had a timer set, and no case, at the timeout of 3 s.',
    ]);
    expectExit(run, 1);
  });

  it('are refused if only a timer would open their pages', async () => {
    const run = await project({
      'lotte_a.coffee': `${header()}@open '/', -> @describe 'fine', -> @success()`,
      'lotte_b.coffee': `${header()}setTimeout (=> @open '/', -> @describe 'lost', ->), 60000`,
    }).run(['--include', '*.coffee'], {}, 'lotte');
    run.output.should.contain('lotte_b.coffee').and.contain('sets a timer but opens no page');
    expectExit(run, 2);
  });

  it('open pages inside pages, with cookies and settings', async () => {
    const run = await runCoffee(`@open PAGE, ->
  @describe 'signs in', ->
    @$('a').click ->
      @success()
      @open '/echo', settings: {userAgent: 'Lotte/1'}, ->
        @describe 'is known', -> @$('pre').contains('who=ann').contains('Lotte/1'); @success()
        @open '/broken?status=500', ->
@open '/private', 'private', {settings: {userName: 'ann', password: 'let me in'}}, ->
  @describe 'is let in', -> @describe('inner', -> @success()); @success()
@open PAGE.replace('who', 'js'), settings: {javascriptEnabled: false}, ->
  @describe 'has no scripts', -> @assert.ok not /js=/.test @page.evaluate(-> document.cookie); @page.render 'shot.png'; @success()`);
    run.tests.should.eql(
      [
        '✓ signs in',
        '✓ is known',
        '✗ open /broken?status=500',
        '✓ is let in',
        '✓ inner',
        '✓ has no scripts',
      ],
      run.errors.join(),
    );
  });

  it('are tried again as a whole', async () => {
    const run = await runCoffee(
      `tries = 0
@open '/', ->
  @describe 'shaky', -> @assert.ok ++tries > 1; @success()
  @describe 'broken', -> throw 'always'`,
      ['--retries', '1'],
    );
    [run.tests, run.code].should.eql([['✓ shaky', '✗ broken'], 1]);
  });

  for (const [language, lottefile] of Object.entries({
    JavaScript: `path = 'suite'; this.include = ['**/*.js', '**/*.coffee']; exclude = '**/skip*'; concurrent = 2; var total = 0;
      this.on('add', (a, b, resume) => setTimeout(resume, 10, a + b + total, 'more'));`,
    CoffeeScript: `path = 'suite'\n@include = '*.js'\nexclude = ['skip*']\n@on 'add', (a, b, resume) -> resume a + b, 'more'`,
  })) {
    it(`take their options and answers from a Lottefile in ${language}`, async () => {
      const test = `this.open('${pages.url}', function () { this.describe(phantom.args.join('|'), function () {
        this.message('add', 1, 2, function (sum, more) { this.assert.deepEqual([sum, more], [3, 'more']); this.success(); }); }); });`;
      const made = project({
        Lottefile: lottefile,
        'suite/a.js': test,
        'suite/b.js': test,
        'suite/skip.js': 'throw 1',
      });
      const run = await made.results(
        ['--phantom', '/bin/x', '--no-verify', '--', 'a b', '--c'],
        {},
        'lotte',
      );
      run.tests.should.eql(['✓ a b|--c', '✓ a b|--c']);
      run.stderr.should.match(/--phantom is not needed[^]*--verify is not needed/);
    });
  }

  it('run under specford, by their names', async () => {
    const test = `this.open('${pages.url}', function () { this.describe('ok', function () { this.success(); }); });`;
    const { results, run } = project({
      'features/lotte_a.js': test,
      'features/b.js': "it('plain', () => {});",
    });
    (await results()).tests.should.eql(['✓ plain', '✓ ok']);
    expectExit(await run('lotte'), 0).stdout.should.contain('1 passing');
  });

  it('get a clear error for a broken Lottefile, and for a pattern that matches nothing', async () => {
    const errorOf = async (files, args = []) =>
      expectExit(await project(files).run(args, {}, 'lotte'), 2).stderr;
    (await errorOf({ Lottefile: "path = 'a'\ninclude = [;" })).should.match(
      /^Lottefile:2:1: Unexpected token[^]*does not parse/,
    );
    (await errorOf({ Lottefile: "@path = 'a'\n@on 'x', -> )" })).should.match(
      /^Lottefile:2:13: unmatched \)/,
    );
    (await errorOf({ Lottefile: "concurrent = 'two'" })).should.contain(
      'this.concurrent must be a whole number',
    );
    (await errorOf({}, ['-f', 'Other'])).should.equal('There is no Lottefile at Other.\n');
    (await errorOf({ 'a.js': '' })).should.equal(
      'No tests found: no file in . matches **/lotte_*.js.\n',
    );
  });
});
