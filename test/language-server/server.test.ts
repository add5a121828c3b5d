import { expect } from 'chai';
import fc from 'fast-check';
import { OPENERS } from '../../lib/formats/spec/parsing/parse-statement';
import { parseLine } from '../../lib/formats/spec/spec-lines';
import { HELP } from '../../lib/language-server/vocabulary';
import { openEditor } from './client';

const STEPS = `-- Signs in.
define signIn who:
  visit /in:
    fill field 'Name' who
    remember text of the status as id
define tidy:
  send delete '/items/' + id
`;
const OTHER =
  "use steps/account\nscenario 'B':\n  do signIn 'Bo'\n  do tidy\nscenario 'C':\n  remember unique as id\n  visit '/' + id:\n";
const GUIDE = "# Guide\n\n- Sign in:\n\n  ```spec\n  use steps/account\n  do signIn 'Cy'\n  ```\n";
const FILES = {
  'env.ts': `require('fs').writeFileSync(__dirname + '/ran', '');
export const config = { users: { ann() {} }, projects: { phone: {} } };
export const helpers = {
  /** Empties the shop. */
  resetShop(kind: string) {},
};`,
  'features/steps/account.spec': STEPS,
  'features/other.spec': OTHER,
  'features/guide.feature.md': GUIDE,
  'features/fixtures/users/bob.json':
    '{\n  "name": "Bob",\n  "login": { "password": "hunter2" }\n}',
  'features/fixtures/made.js': `require('fs').writeFileSync(__dirname + '/ran', ''); console.log('noise'); exports.price = 5;`,
};
const HEAD = 'use steps/account\nrequire users/bob Bob\n';
const messagesOf = (diagnostics) => diagnostics.map(({ message }) => message);

describe('specford lsp', () => {
  let editor;
  const at = (text) => editor.edit(HEAD + text);
  before(async () => (editor = await openEditor(FILES)));
  after(async () => (await editor.close()).should.equal(0));

  describe('mistakes', () => {
    it('counts columns in UTF-16 units, and lines at any line end', async () => {
      const [{ range, message }] = await editor
        .edit("visit /:\r\n\rtext '😀é' exsts\n")
        .diagnostics();
      range.should.eql({ start: { line: 2, character: 11 }, end: { line: 2, character: 16 } });
      message.should.include('Did you mean "exists"?');
    });

    it('has a fix for each kind of slip', async () => {
      const SLIPS = {
        "clik button 'x'": "click button 'x'",
        "click buton 'x'": "click button 'x'",
        "do signin 'x'": "do signIn 'x'",
        "do resetShp 'x'": "do resetShop 'x'",
        "fill field 'x' Bob.login.pasword": "fill field 'x' Bob.login.password",
        "click role 'timmer'": "click role 'timer'",
        "press key 'Control+Entr'": "press key 'Control+Enter'",
        'query form -- why': 'query form: -- why',
        "click button “It's on”": "click button 'It\\'s on'",
        'click button "Save"': "click button 'Save'",
        'click button Continue': "click button 'Continue'",
        "click button 'Save": "click button 'Save'",
        "text 'It's' exists": "text 'It\\'s' exists",
        "fill field 'x' with 'y'": "fill field 'x' 'y'",
        '# note': '-- note',
      };
      for (const [slip, mended] of Object.entries(SLIPS))
        (await at(`visit /:\n  ${slip}\n`).fixed()).should.equal(`${HEAD}visit /:\n  ${mended}\n`);
    });

    it('follows the unsaved text of a file that is used, and shows its mistake at the use line', async () => {
      const user = at("do signIn 'x'\n");
      editor.edit(STEPS.replace('who:', 'who what:'), 'features/steps/account.spec');
      await user.diagnostics(
        ([first]) => first?.message === 'signIn takes 2 values (who, what), and not 1.',
      );
      editor.edit(`${STEPS}clik\n`, 'features/steps/account.spec');
      const [{ range }] = await user.diagnostics(([first]) =>
        first?.message.startsWith('features/steps/account.spec:8: '),
      );
      range.start.line.should.equal(0);
      editor.edit(STEPS, 'features/steps/account.spec');
      await user.diagnostics((all) => all.length === 0);
    });

    it("gives the compiler's warnings", async () => {
      const [{ severity, message }] = await at(
        "visit /:\n  text 'Hi Bob.name' exists\n",
      ).diagnostics();
      [severity, message.slice(0, 33)].should.eql([2, 'Bob.name is part of a longer text']);
    });
  });

  describe('completion', () => {
    it('offers what the parser takes next, and no more', async () => {
      (await at('‸').labels()).should.include
        .members([...OPENERS, 'button', 'heading'])
        .and.not.include('exists');
      (await at('click ‸').labels()).should.include
        .members(['button', 'tab', 'the'])
        .and.not.include.members(['visit']);
      (await at('url ‸').labels()).should.have.members(['contains', 'doesNotContain', 'matches']);
      (await at("button 'x' is‸").labels()).should.include.members(['isEnabled', 'in', 'with']);
      (await at("click role '‸").labels()).should.include('timer');
      (await at("press key 'Control+‸").labels()).should.include('Enter');
      (await at('remember ‸').labels()).should.include.members([
        'text of',
        'unique',
        'new address',
      ]);
      (await at("text 'some ‸").labels()).should.eql([]);
      (await at('reload -- ‸').labels()).should.eql([]);
    });

    it('offers defines, helpers, values, keys, users, projects and files, among broken lines', async () => {
      const labelsAt = (line) =>
        at(
          `scenario 'A':\n  clik '\n  do signIn 'x'\n  ${line}\n  remember unique as later\n  examples:\n    | size |\n    | 1 |`,
        ).labels();
      (await labelsAt('do ‸')).should.have.members(['signIn', 'tidy', 'resetShop']);
      (await labelsAt("fill field 'x' ‸")).should.include
        .members(['id', 'size', 'Bob'])
        .and.not.include('later')
        .and.not.include('click');
      (await labelsAt("fill field 'x' Bob.‸")).should.eql(['name', 'login']);
      (await labelsAt("text 'Bob.login.pa‸")).should.eql(['password']);
      (await labelsAt('as ‸')).should.eql(['ann']);
      (await labelsAt('on ‸')).should.eql(['phone']);
      (await at('use ‸').labels()).should.eql(['steps/account']);
      (await at('require ‸').labels()).should.have.members(['users/bob', 'made']);
    });

    it('replaces only what has been typed of the word', async () => {
      const [{ textEdit }] = await at("fill field '😀' Bob.na‸").ask('completion');
      textEdit.range.should.eql({
        start: { line: 2, character: 20 },
        end: { line: 2, character: 22 },
      });
    });
  });

  it('has help for each word that opens a line, with an example that is right', () => {
    Object.keys(HELP).should.include.members([...OPENERS]);
    for (const [word, [, example]] of Object.entries(HELP))
      parseLine(example).source.should.include(word);
  });

  it('explains words, defines, helpers, values and keys, but shows no password', async () => {
    (await at("CL‸ICK button 'x").hover()).should.include('Clicks an element');
    (await at("do sign‸In 'x'").hover()).should
      .include('define signIn who:')
      .and.include('Signs in.');
    (await at("do reset‸Shop 'x'").hover()).should
      .include('do resetShop kind')
      .and.include('Empties the shop.');
    (await at("do signIn 'x'\ntext i‸d exists").hover()).should.include(
      'remember text of the status as id',
    );
    (await at('text B‸ob exists').hover()).should
      .include('"name":"Bob"')
      .and.not.include('hunter2');
    expect(await at("text 'cl‸ick' exists").hover()).to.equal(undefined);
  });

  it('outlines a file, broken lines or not', async () => {
    const symbols = await at(
      "scenario 'A':\n  visit /a:\n    clik\n    query form:\n      reload\n  as bob:\n    reload\ndefine b c:\n  reload",
    ).ask('documentSymbol');
    const shape = ({ name, range, children }) => [
      `${name} ${range.start.line}-${range.end.line}`,
      ...children.map(shape),
    ];
    symbols
      .map(shape)
      .should.eql([
        ['Bob 1-1'],
        ['A 2-8', ['visit /a 3-6', ['query form 5-6']], ['as bob 7-8']],
        ['b 9-10'],
      ]);
  });

  it('goes to the definition of each kind of name', async () => {
    const CASES = {
      'use steps/acc‸ount': 'features/steps/account.spec:1:1',
      'require users/b‸ob Bob': 'features/fixtures/users/bob.json:1:1',
      [`${HEAD}do si‸gnIn 'x'`]: 'features/steps/account.spec:2:8',
      [`${HEAD}do re‸setShop 'x'`]: 'env.ts:5:1',
      [`${HEAD}text B‸ob.name exists`]: 'features/a.spec:2:19',
      [`${HEAD}text 'Bob.login.pa‸ssword' exists`]: 'features/fixtures/users/bob.json:3:14',
      [`${HEAD}do signIn 'x'\nvisit i‸d:`]: 'features/steps/account.spec:5:36',
      'define a who:\n  as wh‸o:\n    reload': 'features/a.spec:1:10',
    };
    for (const [text, place] of Object.entries(CASES))
      (await editor.edit(text).definitions()).should.eql([place], text);
  });

  describe('rename', () => {
    it('renames a define in each file that can run it, Markdown too', async () => {
      const each = (text) => text.replace('signIn', 'enter');
      (await at("do sign‸In 'signIn'\n").renamed('enter')).should.eql({
        'features/a.spec': `${HEAD}do enter 'signIn'\n`,
        'features/steps/account.spec': each(STEPS),
        'features/other.spec': each(OTHER),
        'features/guide.feature.md': each(GUIDE),
      });
    });

    it('renames a remembered name through defines, and not its namesake in another scenario', async () => {
      (
        await at("do signIn 'x'\nvisit id:\n  text 'id' + i‸d exists\n").renamed('number')
      ).should.eql({
        'features/a.spec': `${HEAD}do signIn 'x'\nvisit number:\n  text 'id' + number exists\n`,
        'features/steps/account.spec': STEPS.replaceAll(' id\n', ' number\n'),
      });
    });

    it('renames a fixture, but not in CSS, and a column, but not a user of that name', async () => {
      const fixture = (name) =>
        `require users/bob ${name}\nvisit /:\n  fill 'Bob.name' '${name}.name'\n  text '😀' + ${name}.name exists\n`;
      (await editor.edit(fixture('Bob').replace('Bob', 'B‸ob')).renamed('Ann')).should.eql({
        'features/a.spec': fixture('Ann'),
      });
      const column = (name) =>
        `scenario 'A':\n  as ${name}:\n    visit /:\n    the row with ${name} exists\n  examples:\n    | ${name} |\n    | status |\nscenario 'B':\n  as status:\n    visit /:\n`;
      (await editor.edit(column('status').replace('| s', '| ‸s')).renamed('who')).should.eql({
        'features/a.spec': column('who'),
      });
    });

    it('renames a file, with each line that names it', async () => {
      (await editor.edit('use steps/acc‸ount.spec\n').renamed('session')).should.eql({
        'features/a.spec': 'use steps/session.spec\n',
        'features/other.spec': OTHER.replace('account', 'session'),
        'features/guide.feature.md': GUIDE.replace('account', 'session'),
        'features/steps/account.spec': '→ features/steps/session.spec',
      });
    });

    it('refuses what would change a meaning, or miss a line', async () => {
      const two =
        'remember unique as mark\nremember unique as c‸ode\nvisit /:\n  the row with code exists\n';
      for (const name of ['mark', 'Bob', 'button'])
        (await at(two).refusal(name)).should.include('already means something', name);
      (await at(two).refusal('two words')).should.include('cannot be a name');
      for (const name of ['tidy', 'resetShop'])
        (await at("do si‸gnIn 'x'").refusal(name)).should.include('already means something');
      (await at(`${two}  text code exsts\n`).refusal('other')).should.include(
        'features/a.spec:7 has a mistake',
      );
      (await at("do re‸setShop 'x'").refusal('other')).should.include('is no define');
    });
  });

  it('formats a file, and leaves a broken one', async () => {
    (await editor.edit('visit /:\r\n     reload').formatted()).should.equal(
      'visit /:\r\n  reload\r\n',
    );
    (await editor.edit('visit /\n     reload').formatted()).should.equal('visit /\n     reload');
  });

  it('answers each request at any point of typing a file', async () => {
    const whole = `${HEAD}${STEPS.replace('signIn', 'enter')}scenario 'A':\n  as bob:\n    visit Bob.name:\n    drag text 'a' to the row with id at 1 2 -- why\n  examples:\n    | a | b |\n    | 'Bob.name' | env.A |\n`;
    const cuts = fc.tuple(
      fc.nat(whole.length),
      fc.constantFrom('', '', "'", '\n', '\0', '\ud83d', '|'),
      fc.boolean(),
    );
    const property = fc.asyncProperty(cuts, async ([cut, stray, keepsRest]) => {
      const file = editor.edit(
        `${whole.slice(0, cut)}${stray}‸${keepsRest ? whole.slice(cut + 3) : ''}`,
      );
      for (const method of ['completion', 'definition', 'documentSymbol'])
        (await file.ask(method)).should.be.an('array');
      await file.hover();
      const { data } = await file.ask('semanticTokens/full');
      data.filter((number) => number < 0).should.eql([]);
      await file.diagnostics();
    });
    await fc.assert(property, { seed: 32, numRuns: 100 });
  });

  it('has run none of the code, in a folder that is not trusted', async () => {
    (
      await at('require made Made\nvisit /:\n  text Made.anything exists\n').diagnostics()
    ).should.eql([]);
    ['ran', 'features/fixtures/ran'].map(editor.has).should.eql([false, false]);
  });
});

describe('specford lsp in a trusted folder', () => {
  it('checks helpers, projects and the fixtures that are code, and follows their changes', async () => {
    const editor = await openEditor(FILES, { trusted: true });
    const text =
      "require made Made\nvisit /:\n  text Made.prise exists\n  do resetShop\non fone:\n  do signIn 'x'\n";
    messagesOf(await editor.edit(text).diagnostics((all) => all.length === 3)).should.eql([
      'Made has no key "prise". Did you mean "price"?',
      'The helper resetShop takes 1 value, and not 0. One that may be left out needs a default.',
      'config.projects has no "fone". Did you mean "phone"?',
    ]);
    (await editor.edit('require made Made\ntext Made.‸').labels()).should.eql(['price']);
    (await editor.edit("do signIn 'x'\r\n").fixed()).should.equal(
      "use steps/account\r\n\r\ndo signIn 'x'\r\n",
    );
    editor.write('env.ts', 'process.exit(3);');
    await editor
      .edit('visit /:\n')
      .diagnostics(([first]) => /did not load:\n.*process\.exit\(3\)/.test(first?.message));
    (await editor.close()).should.equal(0);
  });
});
