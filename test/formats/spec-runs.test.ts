import { readFileSync } from 'node:fs';
import { dropDown } from '../conformance/fixtures/drop-down';
import { PAGES_ENV, expectExit, project } from '../support/project';

const SITE = {
  'env.js': "exports.config = { server: { static: 'site' }, wait: 1500, captureDir: 'shots' };",
  'site/index.html': `<!doctype html><meta charset=utf-8><title>Inbox (2)</title><style>.secret{}</style>
    <main><p>Total (2):\n $5.00</p><script>'scripted'</script><ul><li class=a>one<li class=a>two</ul><b hidden>b</b></main>
    <aside><p>Café</p></aside><footer><p class=a>foot</p></footer>
    <form action=next.html><label>Email <input name=email></label><select name=c><option>-<option value=pe>Peru</select>
    <input type=checkbox id=ok><button>Save</button></form>
    <a href=# onclick="setTimeout(() => document.querySelector('li').remove(), 300); document.cookie = 'seen=1'">Home</a>
    <div class=menu onmouseover="this.append('opened')">menu</div>`,
  'site/next.html':
    '<!doctype html><body><script>document.body.append(decodeURIComponent(location.search), " cookie:", document.cookie)</script>',
  'site/widgets.html': `<!doctype html><meta charset=utf-8><body>${dropDown({ multiple: true })}
    <p class=note hidden>Old</p><p class=note>New <b hidden>secret</b></p><table><tr><td>1<td>2</table>
    <input type=radio name=r hidden checked><input type=radio name=r>`,
  'site/shop.html': `<!doctype html><meta charset=utf-8><h1 draggable=true ondragstart="event.dataTransfer.setData('text', 'x')" ondblclick="out.value = 'twice ' + event.shiftKey">Shop</h1>
    <table aria-label=Stock>${['Tea pot', 'Tea', 'Jam'].map((name) => `<tr><td>${name}<td><input aria-label=Count><td><button ${name === 'Jam' ? 'disabled' : ''} onclick="closest('tr').remove()">Remove</button>`).join('')}</table>
    <input aria-label=Secret><input type=checkbox aria-label=Gift><input type=file aria-label=Photo onchange="out.value = files[0].name">
    <p role=tab oncontextmenu="out.value = prompt('Code?'); return false" ondragover="return false" ondrop="out.value = 'dropped'; return false">Code</p><output id=out></output>
    <a href=next.html download=stock.csv>Export</a> <a href=index.html target=_blank>Help</a><iframe src=index.html></iframe>`,
  'site/keys.html': `<!doctype html><meta charset=utf-8><input aria-label=Note onblur="console.warn('left', value)">
    <p ondragover="return false" ondrop="this.textContent = event.dataTransfer.files.length; return false">Drop here</p>
    <button onclick="setTimeout(() => missing(), 200)">Break</button>`,
  'fixtures/users/bob.json': '{ "firstName": "Bob", "address": { "city": "Lima" } }',
  'fixtures/typed.ts': 'export default { word: "one" as string };',
};

/** In `marked`, a line that starts with ✓, ✗ or - is expected to be reported so. */
async function expectResults(marked, args = []) {
  const made = project({ ...SITE, 'specs/a.spec': marked.replace(/^(\s*)[✓✗-] /gm, '$1') });
  const expected = marked.match(/(?<=^\s*)[✓✗-] .*/gm);
  const run = await made.results(args);
  run.tests.should.eql(expected, run.errors.join('\n'));
  expectExit(run, expected.some((line) => line.startsWith('✗')) ? 1 : 0);
  return { ...made, ...run };
}

async function expectSameWhenCompiled({ run, results, tests, json }) {
  expectExit(await run('compile specs --out compiled'), 0);
  const compiled = await results('compiled --typecheck');
  compiled.tests.should.eql(tests);
  compiled.json.tests
    .map(({ fullTitle }) => fullTitle)
    .should.eql(json.tests.map(({ fullTitle }) => fullTitle));
}

describe('.spec files', () => {
  it('observe, and go on after a failed observation', async () => {
    const run = await expectResults(`visit /:
      ✓ text 'Total (2): $5.00' exists
      ✗ text 'Total.*' exists
      ✓ text 'scripted' doesNotExist
      ✓ text '.secret' doNotExist
      ✓ 3 '.a' exist
      ✓ 1 'main' exists
      ✓ <4 '.a' exist
      ✗ >3 '.a' exist
      ✓ 0 '.gone' exist
      ✓ selector 'b' isNotVisible
      ✓ selector '.gone' isNotVisible
      ✗ selector '.gone' isSelected
      ✗ selector '.gone' isNotSelected
      ✓ selector '#ok' isNotSelected
      ✓ title contains 'Inbox'
      ✗ url matches '127.0.0.1'
      query aside, main:
        ✓ text 'Café' doesNotExist
        query li, p:
          ✓ text 'Total' exists
      query footer, nav:
        query li, p:
          ✓ text 'foot' exists
      query main:
        query li:nth-child(2):
          ✓ text 'two' exists
      query .gone:
        ✗ text 'x' doesNotExist
        ✗ selector 'x' doesNotExist
        ✗ selector 'x' isNotVisible
        ✗ 0 'x' exist
        ✗ url contains '/'`);
    await expectSameWhenCompiled(run);
  });

  it('go by what is shown, and choose in any drop-down', async () => {
    const run = await expectResults(`visit /widgets.html:
      ✓ text 'secret' doesNotExist
      ✓ text '12' doesNotExist
      ✓ selector '.note' isVisible
      ✗ selector '.note' isNotVisible
      ✓ selector '[name=r]' isNotSelected
      query .note:
        ✓ text 'New' exists
      select field 'Fruit' 'Grape' 'Grapefruit'
      ✓ text 'Apple' doesNotExist
      click field 'Fruit'
      click option 'Apple'
      ✓ 3 '#opener i' exist`);
    await expectSameWhenCompiled(run);
  });

  it('act, with fixtures, shared cookies and captures', async () => {
    const run = await expectResults(`require users/bob Bob
require typed T
visit /:
  ✓ text T.word exists
  hover selector '.menu'
  ✓ text 'opened' exists
  click link 'Home'
  ✓ after 2 '.a' exist
  capture png 'one'
  capture jpeg 'deep/two'
  query form:
    fill 'input' 'Bob.firstName'
    select option 'Peru'
    select selector '#ok'
    ✓ selector '[value="pe"]' isSelected
    click button 'Save'
    ✓ url contains 'email=Bob&c=pe'
visit /:
  fill field 'Email' Bob.address.city
  press key 'Enter'
  ✓ text 'email=Lima&c=- cookie:seen=1' exists`);
    readFileSync(run.path('shots/one.png')).toString('latin1', 1, 4).should.equal('PNG');
    readFileSync(run.path('shots/deep/two.jpeg')).toString('hex', 0, 2).should.equal('ffd8');
    await expectSameWhenCompiled(run);
  });

  it("skip the rest of a visit after a failed command, also in a user's later block", async () => {
    const run = await expectResults(`as alice:
  visit /:
    click link 'Home'
as bob:
  visit /next.html:
    ✓ text 'seen' doesNotExist
as alice:
  ✗ click text 'Nothing'
  - text 'one' exists
as bob:
  ✓ url contains 'next'
as alice:
  - text 'two' exists
  visit /next.html:
    ✓ text 'seen=1' exists`);
    await expectSameWhenCompiled(run);
  });

  it('show the line, the context and what was on the page', async () => {
    const { errors } = await expectResults(`visit /:
  query main:
    query ul:
      ✗ text 'three' exists
      ✗ selector 'li[' doesNotExist`);
    errors
      .map((message) => message.replace(/:\d{4,}/, ''))
      .should.eql([
        `Expected "main ul" to contain text "three": its text was "one two".\n  Element: <ul>one two</ul>\n  Page: http://127.0.0.1/\n  Line 4 of specs/a.spec: text 'three' exists`,
        `Expected "li[" in "main ul" not to be present: "li[" is not a valid CSS selector.\n  Page: http://127.0.0.1/\n  Line 5 of specs/a.spec: selector 'li[' doesNotExist`,
      ]);
  });

  it('never run a line without those before it, under --grep or a retry', async () => {
    await expectResults(
      `visit /:\n  click link 'Home'\nvisit /next.html:\n  ✓ text 'seen=1' exists\n  text 'not run' exists`,
      ['-g', 'seen=1'],
    );
    const { errors } = await expectResults(
      `visit /:\n  ✓ text 'one' exists\n  click button 'Save'\n  ✗ text 'x' exists\n  ✓ url contains 'next'`,
      ['--retries', '1'],
    );
    errors[0].should.contain('/next.html');
  });

  it('give the same result however they were saved', async () => {
    const clean =
      "require city C\nvisit /:\n  query aside:\n    text C.name exists\n    text 'one' doesNotExist\n    selector 'p' isVisible'\n";
    const saves = [
      (text) => `\ufeff${text}`,
      (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
      (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
      (text) => Buffer.from(text, 'latin1'),
      (text) => text.replaceAll('\n', ' \r\n\r\n'),
      (text) => text.replaceAll('\n', '\r'),
      (text) => text.replaceAll('  ', '\u00a0\u00a0'),
      (text) =>
        text
          .replaceAll('  ', '\t')
          .replace(/visit|query|text|exists/g, (word) => word.toUpperCase()),
    ];
    const files = saves.flatMap((save, index) => [
      [`specs/${index}/a.spec`, save(clean)],
      [`specs/${index}/fixtures/city.json`, save('{\n  "name": "Café"\n}')],
    ]);
    const { json } = await project({ ...SITE, ...Object.fromEntries(files) }).results();
    json.stats.should.include({ passes: 3 * saves.length, failures: 0, pending: 0 });
  });

  it('are refused, at their line, in an encoding that could only be misread', async () => {
    const saved = (bytes) => Buffer.from(`visit /:\n  text '${bytes}' doesNotExist`, 'latin1');
    const files = {
      'specs/cyrillic.spec': saved('\xce\xf8\xe8\xe1\xea\xe0'),
      'specs/mixed.spec': saved('Caf\xc3\xa9 \xe9'),
      'specs/western.spec': saved('\x84Fu\xdf\x93 \xe4\xe4'),
    };
    expectExit(await project(files).run('check'), 2)
      .stderr.match(/^\S+ This line is not in UTF-8/gm)
      .should.eql([
        'specs/cyrillic.spec:2: This line is not in UTF-8',
        'specs/mixed.spec:2: This line is not in UTF-8',
      ]);
  });

  it('are checked without a browser, all files at once', async () => {
    const { run, write } = project({ ...SITE, 'specs/a.spec': "visit /:\n  text 'a' exists" });
    expectExit(await run('check'), 0).stdout.should.equal('No mistakes in 1 file.\n');
    write('fixtures/broken.json', '{\n  "a": 1,\n}');
    write(
      'specs/b.spec',
      "require users/bob Bob\nrequire users/ann Ann\nrequire broken X\nvisit /:\n  fill 'a' 'Bob.firstname'\n  fill 'a' Bob.address",
    );
    write('specs/c.spec', '-- '.repeat(3_400_000));
    for (const command of ['check', 'specs', 'compile specs']) {
      const { stderr, stdout } = expectExit(await run(command), 2);
      stdout.should.equal('');
      stderr
        .match(/^\S.*/gm)
        .should.eql([
          'specs/b.spec:2:1: There is no users/ann.json, .js or .ts in fixtures.',
          'specs/b.spec:3:1: The fixture fixtures/broken.json cannot be loaded:',
          'fixtures/broken.json:3:1: This is not valid JSON: Expected double-quoted property name.',
          'specs/b.spec:5:12: Bob has no key "firstname". Did you mean "firstName"?',
          'specs/b.spec:6:12: Bob.address is not text or a number, so it cannot stand for text.',
          'specs/c.spec: This file is over the limit of 10 MB (10200000 bytes). Split it into several.',
        ]);
    }
  });

  it('send requests as their user, before a visit too', async () => {
    const cookie = encodeURIComponent('{"set-cookie":"who=ann"}');
    const { results, run, write } = project({
      'env.js': PAGES_ENV,
      'fixtures/order.json': '{ "tea": 2 }',
      'specs/a.spec': `require order Order
send POST '/?headers=${cookie}' json Order
visit /echo:
  text 'who=ann' exists
  send delete '/?status=404' form 'a=é b' expecting 404
  send get '/?status=500'
  text 'never' exists`,
    });
    const { tests, errors } = await results();
    tests
      .map((test) => test.slice(0, 8))
      .should.eql(["✓ text '", '✓ send d', '✗ send g', "- text '"]);
    errors[0].should.match(/^expected 500 to be within 200..299\n {2}Line 6/);
    const { stdout } = await run('compile specs/a.spec');
    stdout.should.contain(`body: '{"tea":2}'`).and.contain("body: 'a=%C3%A9+b'");
    write('specs/a.spec', "visit /:\n  send post '/' json '{a}'\n  tags late");
    expectExit(await run('check'), 2).stderr.should.match(
      /:2:22: This is not JSON[^]*:3:3: Tags are/,
    );
  });

  it('are not compiled over a file that someone wrote', async () => {
    const { run, read } = project({ 'specs/a.spec': 'visit /:', 'specs/a.ts': '// mine' });
    expectExit(await run('compile specs/a.spec --out specs'), 2);
    read('specs/a.ts').should.equal('// mine');
  });

  it('has places, roles, windows, dialogs, files and variables, also when compiled', async () => {
    process.env.SPEC_SECRET = "it's secret";
    const made = await expectResults(`
      visit /shop.html:
        click button 'Remove' in the row with text 'Tea'
        ✓ the row with 'Tea pot' isVisible
        ✓ text 'Tea' isNotVisible in table 'Stock'
        ✓ button 'Remove' in the row with 'Jam' isDisabled
        ✗ button 'Remove' in the row with 'Ham' doesNotExist
        ✗ text 'Tea' doesNotExist in dialog 'Edit'
        fill field 'Count' '3' in the 2nd row
        ✓ last field 'Count' hasValue '3'
        ✗ first field 'Count' hasValue '3'
        fill field 'Secret' env.SPEC_SECRET
        ✓ field 'Secret' hasValue 'it\\'s secret'
        check field 'Gift'
        uncheck field 'Gift'
        ✓ field 'Gift' isNotSelected
        doubleClick heading 'Shop' at 5 5 holding 'Shift'
        ✓ the status hasText 'twice true'
        answer 'B2'
        rightClick tab 'Code'
        ✓ dialog 'Code?' wasShown
        ✗ dialog 'Name?' wasShown
        ✓ the status hasText 'B2'
        upload field 'Photo' 'fixtures/typed.ts'
        ✓ role 'status' hasText 'typed.ts'
        drag heading 'Shop' to tab 'Code'
        ✓ the status hasText 'dropped'
        click button 'Save' in frame 'iframe'
        ✓ after text 'cookie:' exists in frame 'iframe'
        click link 'Export' expecting download 'stock.csv'
        click link 'Help' expecting popup
        query main:
          ✓ text 'Total' exists
        switch to window 1
        ✓ heading 'Shop' isVisible
        switch to window 2
        press key 'Enter' in field 'Email'
        go back
        ✓ url contains 'index.html'
        go forward
        reload
        ✓ url contains 'next.html'
        close window
        ✓ url contains 'shop.html'
        ✗ click link 'Export' expecting download 'other.csv'`);
    await expectSameWhenCompiled(made);
    made.read('compiled/a.ts').should.contain('process.env.SPEC_SECRET');
    made.write('bad.spec', 'visit /:\n  switch to window 2\n  close window');
    expectExit(await made.run('check bad.spec'), 2).stderr.should.match(
      /:2:.*no window 2[^]*:3:.*only window/,
    );
  });

  it('type at the focus, paste, blur, drop and read the console, also when compiled', async () => {
    const made = await expectResults(`
      send head '/keys.html'
      visit /keys.html:
        set clipboard to 'tea'
        press key 'ControlOrMeta+V' in field 'Note'
        type keys 'pot'
        ✓ console doesNotContain 'left'
        blur field 'Note'
        ✓ console contains 'left teapot'
        ✗ console doesNotContain 'teapot'
        drop 'fixtures/typed.ts' 'env.js' on text 'Drop here'
        ✓ the paragraph hasText '2'
        ✓ page hasNoErrors
        click button 'Break'
        ✗ page hasNoErrors
        ✗ tap button 'Break' at 2 2`);
    await expectSameWhenCompiled(made);
  });
});
