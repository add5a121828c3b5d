import { displayPath } from '../../lib/base/files/display-path';
import { generateFeature } from '../../lib/formats/spec/compile';
import { arityOf } from '../../lib/formats/spec/helpers';
import { parseSpec } from '../../lib/formats/spec/parsing/parse';
import { project } from '../support/project';

const ENV = {
  helpers: {
    signIn(name, role = 'user') {
      return [name, role];
    },
    limit: 3,
  },
  projects: ['desktop', 'phone'],
};

function generate(source, files = {}, env = ENV) {
  const { path, folder } = project(files);
  try {
    const loadFixture = () => 'from a fixture';
    return generateFeature(source, path('a.spec'), { loadFixture, env })
      .map(({ code }) => code)
      .join('\n');
  } catch (error) {
    if (!error.mistakes) throw error;
    return error.message.replaceAll(`${displayPath(folder)}/`, '');
  }
}

describe('A .spec suite', () => {
  const V = 'visit /:';
  const mistakes = {
    'use missing': 'a.spec:1:1: There is no file missing.spec',
    'do sigIn': 'a.spec:1:4: There is no define and no helper called sigIn. Did you mean "signIn"?',
    'do limit': 'There is no define and no helper called limit.',
    'do signIn':
      'The helper signIn takes 1 to 2 values, and not 0. One that may be left out needs a default.',
    "do signIn 'a' 'b' 'c'": 'The helper signIn takes 1 to 2 values, and not 3.',
    [`define a x y:\n  ${V}\ndo a 'x'`]: 'a.spec:3:4: a takes 2 values (x, y), and not 1.',
    'define a:\n  do b\ndefine b:\n  do a':
      'a.spec:4:6: These defines run each other in a circle: a → b → a.',
    [`define a:\n  ${V}\ndefine a:\n  ${V}`]: 'a is defined twice: at a.spec:1 and at a.spec:3.',
    [`define a x x:\n  ${V}`]: 'a.spec:1:12: The name x is there twice.',
    [`define a(x):\n  ${V}`]: 'Expected a name for it: one word',
    [`define a name:\n  ${V}\n  text nmae exists\ndo a 'x'`]:
      'a.spec:3:8: "nmae" is not in single quotes, and no value or fixture is called that. Did you mean "name"?',
    "define a:\n  text 'x' doesNotExist\ndo a": 'a.spec:3:1: No page has been visited yet.',
    [`define a:\n  ${V}\nremember result of a as b`]: 'a is a define, which gives no result.',
    "scenario 'a':\n  text 'x' doesNotExist": 'a.spec:2:3: No page has been visited yet.',
    [`scenario 'a':\n  on phone:\n    ${V}\n  text 'x' doesNotExist`]:
      'No page has been visited yet on desktop.',
    "scenario 'a':\n  afterwards:\n    visit /:\n  text 'x' doesNotExist":
      'a.spec:4:3: No page has been visited yet.',
    "scenario 'a':\nvisit /:": 'a.spec:1:1: Nothing is indented under this line.',
    "scenario 'a':\n  tags b": 'This scenario does nothing',
    [`scenario a:\n  ${V}`]: 'Expected its title in single quotes',
    [`as ann:\n  scenario 'a':\n    ${V}`]: 'A scenario cannot be under the as of line 1.',
    [`scenario 'a':\n  ${V}\n  remember unique as b\nscenario 'c':\n  ${V}\n  text b exists`]:
      'a.spec:6:8: "b" is not in single quotes',
    [`scenario 'a':\n  remember unique as b\n  as b:\n    ${V}`]:
      'b is a value that is not known when the test begins',
    [`${V}\nexamples:\n  | a |\n  | b |`]: 'Examples belong to a scenario.',
    [`scenario 'a':\n  ${V}\n  examples:\n    | a |`]:
      'a.spec:3:3: Expected a table under this line',
    [`scenario 'a':\n  ${V}\n  examples:\n    | a | b |\n    | c |`]:
      'a.spec:5:5: This row has 1 cell, and the first has 2.',
    [`scenario 'a':\n  ${V}\n  examples:\n    | First name |\n    | c |`]:
      'a.spec:4:7: "First name" cannot be a name.',
    [`scenario 'a':\n  ${V}\n  examples:\na\tb\nc\t"two\nlines"`]:
      'a.spec:5:3: This cell goes on in another line.',
    [`${V}\non phon:\n  reload`]:
      'a.spec:2:4: config.projects has no "phon". Did you mean "phone"?',
    [`${V}\non phone:\n  open window`]: 'These lines end in another window than they began in',
    [`${V}\ntext 'a'+b exists`]: 'To join values, put a space on each side of the +.',
    [`${V}\ntext 'a' +b exists`]: 'To join values, put a space on each side of the +.',
    [`${V}\nremember url as in`]: '"in" cannot be a name',
    [`${V}\nremember url`]: 'Expected as, but the line ends here.',
    [`${V}\nskip 'why'`]: 'Only a scenario can be skipped.',
    [`parallel\n${V}\nscenario 'a':\n  ${V}`]:
      'a.spec:1:1: This file has lines outside its scenarios',
    [`${V}\nemail to 'a' to 'b' exists`]: "The message's to is given twice.",
    [`${V}\ndialog exits`]: 'Did you mean "exists"?',
  };
  for (const [source, message] of Object.entries(mistakes))
    it(`explains ${JSON.stringify(source)}`, () => generate(source).should.contain(message));

  it('finds a circle of files, and a mistake in a file that it uses', () => {
    generate('use steps/b', {
      'steps/b.spec': 'use c\ndefine b:\n  reload',
      'steps/c.spec': 'use b\ndefine c:\n  do b',
    }).should.match(
      /^steps\/c.spec:1:1: These files use each other in a circle: steps\/b.spec → steps\/c.spec → steps\/b.spec.\n {2}use b\n {2}\^$/,
    );
    generate('use b\ndo b', { 'b.spec': 'define b:\n  clik' }).should.match(
      /^b.spec:2:3: Expected a command[^\n]*\n {4}clik\n +\^$/,
    );
  });

  it('takes a file of defines for no test, and refuses defines that never end', () => {
    generate('define a:\n  reload').should.equal('');
    const doubling = Array.from(
      { length: 40 },
      (_, at) => `define d${at}:\n  do d${at + 1}\n  do d${at + 1}`,
    );
    generate(`${doubling.join('\n')}\ndefine d40:\n  query a:\nvisit /:\ndo d0`).should.contain(
      'come to over 200000 lines',
    );
  });

  it('refuses a line whose call a helper has replaced', () => {
    generate(
      'visit /:\non phone:\n  reload',
      {},
      { ...ENV, helpers: { project() {} } },
    ).should.contain('needs context.project');
  });

  const calls = {
    "text 'who' exists": "visibleText('who')",
    "text 'Hi ' + who + '!' exists": "visibleText('Hi ' + fileMemory.recall('who') + '!')",
    "text 'Hi ' + who in frame '#pay' exists": "$('#pay').frame()('body').whenIdle",
    "text 'a + b' exists": "visibleText('a + b')",
    'query h1 + p:\n  the link exists': "$('h1 + p')",
    'visit /search?q=a + who:': "visit('/search?q=a + who')",
    "visit '/users/' + who:": "visit('/users/' + fileMemory.recall('who'))",
    'visit who:': "visit(fileMemory.recall('who'))",
    "visit 'who':": "visit('http://who')",
    'heading who exists': "name: fileMemory.recall('who')",
    'click the link in the row with who':
      ".filter({ text: fileMemory.recall('who') }).find({ role: 'link' }).click()",
    "2 button 'Delete' exist":
      "$({ button: 'Delete' }).filter({ visible: true }).whenIdle.once.should.have.count(2)",
    '3 checkboxes exist': "$({ role: 'checkbox' })",
    '0 rows exist in the table': "$({ role: 'table' }).whenIdle.once.should.be.present",
    "url doesNotContain 'a'": "should.not.contain.url('a')",
    "email 'a' to who with subject 'b' doesNotExist":
      "expectNone({ text: 'a', to: fileMemory.recall('who'), subject: 'b' })",
    'follow last link in email': 'linkIn(context.inbox.waitFor({}), -1)',
    "remember 2nd number in url after '/a' as b":
      "remember('b', browser.whenIdle.url, { after: '/a', number: 1 })",
    'do signIn who 7': "await context.signIn(fileMemory.recall('who'), 7)",
    'except on phone, desktop:\n  reload':
      "if (context.project !== 'phone' && context.project !== 'desktop')",
  };
  for (const [line, code] of Object.entries(calls))
    it(`writes ${JSON.stringify(line)}`, () =>
      generate(`visit /:\nremember title as who\n${line}`).should.contain(code));

  it('keeps one value for a name that each project remembers in its own way', () => {
    const code = generate(
      "visit /:\non phone:\n  remember url as a\non desktop:\n  remember title as a\ntext a exists\nremember a + 'x' as a\ntext a exists",
    );
    code
      .match(/(remember|recall)\('[^']+/g)
      .should.eql([
        "remember('a",
        "remember('a",
        "recall('a",
        "remember('a (2)",
        "recall('a",
        "recall('a (2)",
      ]);
  });

  it('keeps a value as text in CSS, JSON and a form', () => {
    const lines = [
      `selector '[title="' + a + '"]' exists`,
      `send post '/' json '{"b": "' + a + '"}'`,
      `send post '/' form 'b=' + a`,
    ];
    const code = generate(`define d a:\n  ${lines.join('\n  ')}\nvisit /:\ndo d '"&c=1'`);
    for (const text of [
      String.raw`'[title="\\"&c=1"]'`,
      String.raw`'{"b": "\\"&c=1"}'`,
      "'b=%22%26c%3D1'",
    ])
      code.should.contain(text);
  });

  it('lets a fixture have the name of any new word', () => {
    const words =
      'use define do scenario examples afterwards remember follow on except skip parallel rows to from subject with'.split(
        ' ',
      );
    for (const word of words) {
      const lines = [
        `3 ${word} exist`,
        `email ${word} exists`,
        `the link ${word} exists`,
        `fill textbox ${word}`,
      ];
      const source = `require f.js ${word}\nvisit /:\n${lines.slice(0, word === 'with' ? 3 : 4).join('\n')}`;
      generate(source, { 'fixtures/f.js': '' })
        .match(/'from a fixture'/g)
        .should.have.length(word === 'with' ? 3 : 4, word);
    }
  });

  it('shares the inbox only where all mail goes to new addresses', () => {
    const isAlone = (lines) =>
      generate(`scenario 'a':\n  remember new address as b\n  ${lines}`).includes("alone: 'inbox'");
    ['email to b exists', 'follow link in email to b'].map(isAlone).should.eql([false, false]);
    ["email 'Hi' exists", "email to 'a@b.test' exists", "remember 'c' as b\n  email to b exists"]
      .map(isAlone)
      .should.eql([true, true, true]);
  });

  it('reads a table in the same way, however it was pasted', () => {
    const tables = [
      '    | who | says |\n    |-----|:----|\n    | Ann | a \\| b | -- why\n\n    | Zoë  Li | |\n    | | \' "c" \' |',
      'who\tsays\nAnn\ta | b\nZoë  Li\t\n\t\' "c" \'',
      '    who\tsays\t\nAnn\u00a0\ta | b\t\nZoë  Li\t\t\n\t" ""c"" "',
      '\t\twho\tsays\n\t\tAnn\ta | b\n\t\tZoë  Li\t\n\t\t\t\' "c" \'',
      '"who"\t"says"\n"Ann"\t"a | b"\n\t\n \n"Zoë  Li"\t""\n""\t" ""c"" "',
    ];
    for (const table of tables) {
      const [{ body }, next] = parseSpec(
        `scenario 'a':\n  reload\n  examples:\n${table}\nvisit /:`,
      ).statements;
      [body[1].columns, ...body[1].rows]
        .map((row) => row.map(({ text }) => text))
        .should.eql(
          [
            ['who', 'says'],
            ['Ann', 'a | b'],
            ['Zoë  Li', ''],
            ['', ' "c" '],
          ],
          table,
        );
      next.type.should.equal('visit');
    }
  });

  it('tells the rows of one column from the lines after them', () => {
    const [{ body }] = parseSpec(
      "scenario 'a':\n  examples:\n    word\n    reload\nAnn\n  reload",
    ).statements;
    [body[0].rows.map(([{ text }]) => text), body[1].source].should.eql([
      ['reload', 'Ann'],
      'reload',
    ]);
    parseSpec(
      "scenario 'a':\n  examples:\n    word\n    Ann\n  relod",
    ).diagnostics[0].should.include({ line: 5 });
  });

  it('titles each row, and leaves passwords out', () => {
    const code = generate(
      "scenario 'S':\n  visit who:\n  examples:\n    | who | password |\n    | a | x1 |\n    | b | x2 |\n    | b | x3 |",
    );
    code
      .match(/(?<=title: ')[^']+/g)
      .should.eql(['S (who: a)', 'S (row 2, who: b)', 'S (row 3, who: b)']);
  });

  it("counts a helper's values", () => {
    const helpers = [
      () => {},
      (a) => a,
      async (a, b = 1) => a + b,
      (a, ...rest) => [a, rest],
      (a = String()) => a,
      {
        m({ a, b }) {
          return a + b;
        },
      }.m,
    ];
    helpers
      .map((helper) => Object.values(arityOf(helper)))
      .should.eql([
        [0, 0],
        [1, 1],
        [1, 2],
        [1, Infinity],
        [0, Infinity],
        [1, 2],
      ]);
  });
});
