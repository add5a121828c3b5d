import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { generateFeature } from '../../lib/formats/spec/compile';
import { parseSpec } from '../../lib/formats/spec/parsing/parse';

const RUNS = { seed: 20261220, numRuns: 400 };
const FILE = `${process.cwd()}/a.spec`;
const generate = (source) =>
  generateFeature(source, FILE, { loadFixture: () => ({}) })
    .map(({ code }) => code)
    .join('\n');

/** The tree as `header[statement statement]`, by line numbers. */
function outline(source) {
  const draw = (statements) =>
    statements.map(({ line, body }) => (body ? `${line}[${draw(body)}]` : line)).join(' ');
  return draw(parseSpec(source).statements);
}

function mistakesIn(source) {
  try {
    generate(source);
  } catch (error) {
    return error.message;
  }
  throw new Error('No mistake was found.');
}

describe('The .spec parser', () => {
  const T = "text 'x' exists";

  it('nests by indent', () => {
    outline(
      `visit /:\n  query a:\n    ${T}\n    query b:\n      ${T}\n  ${T}\nquery c:\n\t${T}\n${T}`,
    ).should.equal('1 2[3 4[5]] 6 7[8] 9');
  });

  it('lets a query with nothing under it govern the lines level with it', () => {
    outline(`visit /:\nquery a:\n${T}\n${T}\nquery b:\n${T}\nvisit /:\n${T}`).should.equal(
      '1 2[3 4] 5[6] 7 8',
    );
    outline(`visit /:\nquery a:\n  query b:\n  ${T}\n${T}`).should.equal('1 2[3[4]] 5');
  });

  it('ends a header at its last colon', () => {
    const source =
      'VISIT localhost:3000:  // the app: yes\nquery li:nth-child(2), a[href="x: -- y"]:\nvisit /a:b:';
    parseSpec(source)
      .statements.map(({ address, selector }) => address ?? selector)
      .should.eql(['http://localhost:3000', 'li:nth-child(2), a[href="x: -- y"]', '/a:b']);
  });

  it('reads escapes, and keeps other backslashes', () => {
    const [{ command }] = parseSpec(
      String.raw`fill   '#a\:b'  'it\'s \\ \n -- //'  -- why`,
    ).statements;
    [command.target.reference.text, command.value.text].should.eql(['#a\\:b', "it's \\ \n -- //"]);
  });

  it('reports every mistake at once, each with its line and a caret', () => {
    mistakesIn("visit /\n\tclik selector 'a'\n  text 'a' exits").should.equal(
      [
        'a.spec:1:8: Expected a colon at the end of this visit line.',
        '  visit /',
        '         ^',
        'a.spec:2:2: Expected a command or an observation, but found "clik". Did you mean "click"?',
        "  \tclik selector 'a'",
        '  \t^',
        'a.spec:3:12: Expected exists or doesNotExist, but found "exits". Did you mean "exists"?',
        "    text 'a' exits",
        '             ^',
      ].join('\n'),
    );
  });

  const mistakes = {
    'text “a” exists': '2:6: Curly quotes cannot mark a reference',
    'text "a" exists': '2:6: Double quotes cannot mark a reference',
    "text 'a’ exists": '2:6: This reference has no closing quote. A curly quote does not close it.',
    "text 'Don't' exists":
      "2:10: Expected a space after the closing quote. For an apostrophe inside a reference, write \\'.",
    "text 'a'": '2:9: Expected exists or doesNotExist, but the line ends here.',
    "text 'a' exists twice": '2:17: Expected the end of the line, but found "twice".',
    'text hello exists': '2:6: "hello" is not in single quotes, and no fixture is called hello.',
    'click selector .a': '2:16: Expected a CSS selector in single quotes',
    "click selector ''": '2:16: A CSS selector cannot be empty.',
    "> 5 'a' exist": '2:1: Expected a count such as 3, <4 or >5',
    "3 'a' doesNotExist": '2:7: This count cannot go with doesNotExist.',
    "after click button 'a'": '2:7: Expected an observation',
    "press key 'Entr'": '2:11: There is no key "Entr". Did you mean "Enter"?',
    "capture gif 'a'": '2:9: Expected png, jpg or jpeg',
    'page isAccessible only': "2:23: Expected a rule's name",
    "page isAccessible 'region'": '2:19: Expected only or except',
    "page matchesScreenshot ' '": "2:24: A screenshot's name cannot be empty.",
    "page matchesScreenshot 'a' tolerance 0.5": '2:38: Expected a share such as 0.5%',
    'page exists': '2:6: Expected isAccessible, matchesScreenshot or hasNoErrors',
    'pause now': '2:7: Expected the end of the line',
    '# note': '2:1: A comment starts with -- or //',
    [`as ann:\n${T}`]: '2:1: Nothing is indented under this line.',
    [`as ann:\n  ${T}`]: '3:3: ann has not visited a page yet.',
    [`  query a:\n\t${T}`]: '3:1: Tabs and spaces are mixed here and on line 2',
    'visit http://[:': '2:7: This is not a valid address.',
  };
  for (const [line, message] of Object.entries(mistakes)) {
    it(`explains ${JSON.stringify(line)}`, () =>
      mistakesIn(`visit /:\n${line}`).should.contain(`a.spec:${message}`));
  }

  it('refuses a file with no statements, no visit, or too deep a nesting', () => {
    mistakesIn('\n-- nothing\n').should.contain('This file has no statements.');
    mistakesIn('query a:').should.contain('This file visits no page.');
    const nested = (depth) =>
      `visit /:\n${Array.from({ length: depth }, (_, level) => `${' '.repeat(level)}query a, b:\n`).join('')}${' '.repeat(depth)}${T}`;
    generate(nested(200)).length.should.be.below(20_000);
    mistakesIn(nested(201)).should.contain(
      'a.spec:202:201: The nesting here is over 200 levels deep.',
    );
  });

  it('only ever gives a tree or diagnostics', () => {
    const words =
      `visit query as after text selector url click fill require exists exist page isAccessible matchesScreenshot only mask tolerance 1% pause 3 >2 ' '' 'a' " \\ : -- // Bob.x`.split(
        ' ',
      );
    const piece = fc.oneof(
      fc.constantFrom(...words, ' ', ' ', '\t', '\n', '\n  ', '\r'),
      fc.string({ unit: 'binary', maxLength: 3 }),
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 60 }), fc.constantFrom('', ' '), (pieces, glue) => {
        const { statements, diagnostics } = parseSpec(pieces.join(glue));
        (statements ?? diagnostics).should.not.be.empty;
        for (const { line, column, message } of diagnostics ?? [])
          [line > 0, column > 0, message.length > 0].should.eql([true, true, true]);
      }),
      RUNS,
    );
  });

  it('carries any string through compilation as text', () => {
    const unit = fc.oneof(
      fc.constantFrom("'", '"', '\\', '\n', '`', '${', '*/', '\u2028', '\0', '\ud800', ':', ' -- '),
      fc.string({ unit: 'binary', maxLength: 2 }),
    );
    fc.assert(
      fc.property(fc.string({ unit }), (raw) => {
        // A carriage return ends a line, and has no escape.
        const text = raw.replaceAll('\r', '');
        const written = text.replace(/[\\']/g, '\\$&').replaceAll('\n', '\\n');
        const seen = [];
        const run = (...args) =>
          args.at(-1)({}, { visit() {} }, () => ({ fill: (value) => seen.push(value) }));
        runInNewContext(generate(`visit /:\n  fill 'a' '${written}'`), {
          feature: Object.assign(run, { step: run }),
          describe: run,
        });
        seen.should.eql([text]);
      }),
      RUNS,
    );
  });
});
