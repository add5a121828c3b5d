import { expect } from 'chai';
import fc from 'fast-check';
import { generateFeature } from '../../lib/formats/spec/compile';
import { formatSpec } from '../../lib/formats/spec/formatting/format';
import { warningsOf } from '../../lib/formats/spec/warn-at';

const lines = (...all) => all.map((line) => `${line}\n`).join('');

/** The calls of a file, or its mistakes without their places. */
function compiled(text) {
  let result;
  warningsOf(() => {
    try {
      result = generateFeature(text, '/a.spec', { loadFixture() {} }).map(({ code }) => code);
    } catch (error) {
      result = error.mistakes.map(({ message }) => message.replace(/\d+/g, ''));
    }
  });
  return result;
}

describe('The formatter', () => {
  it('indents by two, and keeps the words, the comments and one blank line', () => {
    formatSpec(
      lines(
        '',
        '-- top  ',
        "scenario 'A':",
        '\tvisit /:',
        "\t\t\tCLICK   button 'x'  // why",
        '\t\t\t-- last',
        '',
        '',
        '',
        "\turl contains 'x'",
        '-- of B',
        "scenario 'B':",
        ' visit /:',
        ' reload',
        '',
      ),
    ).should.equal(
      lines(
        '-- top',
        "scenario 'A':",
        '  visit /:',
        "    CLICK   button 'x'  // why",
        '    -- last',
        '',
        "  url contains 'x'",
        '-- of B',
        "scenario 'B':",
        '  visit /:',
        '    reload',
      ),
    );
  });

  it('indents the lines that a query level with them applies to', () => {
    formatSpec(
      lines('visit /:', '  query a:', "  text 'x' exists", '  query b:', '  reload'),
    ).should.equal(
      lines('visit /:', '  query a:', "    text 'x' exists", '  query b:', '    reload'),
    );
  });

  it('leaves a file alone whose meaning even indents would change', () => {
    const text = lines('as bob:', '      query a:', "  send get '/'");
    formatSpec(text).should.equal(text);
  });

  it('lines tables up, in wide scripts too, and puts bars in a pasted one', () => {
    const head = ["scenario 'A':", '  visit /:', '  examples:'];
    formatSpec(
      lines(...head, '   |a|name|', '   |-|--|', "   |日本語|' x' | -- why", '   |a\\|b||'),
    ).should.equal(
      lines(
        ...head,
        '    | a      | name |',
        '    | ------ | ---- |',
        "    | 日本語 | ' x' | -- why",
        '    | a\\|b   |      |',
      ),
    );
    formatSpec(lines(...head, 'a\tb', 'x|y\tenv.B', "--\t'env.B'")).should.equal(
      lines(...head, '    | a    | b       |', '    | x\\|y | env.B   |', "    | '--' | 'env.B' |"),
    );
  });

  it('keeps each line end and a byte-order mark, and ends the last line', () => {
    formatSpec('\uFEFFvisit /:\r\n reload\r\n\r\n\r\n reload').should.equal(
      '\uFEFFvisit /:\r\n  reload\r\n\r\n  reload\r\n',
    );
    formatSpec('visit /:\r reload\n').should.equal('visit /:\r  reload\n');
  });

  it('gives the mistakes of a file that it cannot read', () => {
    formatSpec('visit /\n').should.eql([
      { line: 1, column: 8, message: 'Expected a colon at the end of this visit line.' },
    ]);
  });

  describe('on random files', () => {
    const STEPS = [
      "click button 'a  b'",
      "text 'x -- y' exists -- why",
      "Fill  field 'é' 'it\\'s '",
      'visit /a:',
      'reload // again',
      "send get '/'",
      'query .flat:',
      'remember unique as id',
      "url contains 'a''",
    ];
    const FILLERS = ['', '   ', '-- note', '\t// note ', '        -- deep'];
    const cell = fc.constantFrom('a', '日本', "' x '", 'env.A', 'a b', '--', '"q"', 'a\\|b', '😀');
    const { block } = fc.letrec((tie) => ({
      block: fc.array(
        fc.oneof(
          { maxDepth: 3, withCrossShrink: true },
          {
            weight: 5,
            arbitrary: fc.record({
              text: fc.constantFrom(...STEPS),
              extra: fc.constantFrom('', '', '', ' ', '   '),
            }),
          },
          { weight: 2, arbitrary: fc.record({ filler: fc.constantFrom(...FILLERS) }) },
          {
            weight: 2,
            arbitrary: fc.record({
              text: fc.constantFrom('query form:', 'visit /b:', 'as bob:'),
              body: tie('block'),
            }),
          },
        ),
        { maxLength: 5 },
      ),
    }));
    const table = fc.record({
      rows: fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 3 }),
      isPasted: fc.boolean(),
    });
    const file = fc.record({
      parts: fc.array(
        fc.record({
          kind: fc.constantFrom('loose', 'scenario', 'define'),
          block,
          table: fc.option(table),
        }),
        { minLength: 1, maxLength: 3 },
      ),
      unit: fc.constantFrom(' ', '  ', '    ', '\t', '\u00a0\u00a0'),
      ends: fc.constantFrom(['\n'], ['\r\n'], ['\r'], ['\n', '\r\n', '\r']),
    });

    function write({ parts, unit, ends }) {
      const body = (items, indent) => [
        `${indent}visit /:`,
        ...items.flatMap(
          ({ filler, text, extra = '', body: inner }) =>
            filler ?? [indent + extra + text, ...(inner ? body(inner, indent + unit) : [])],
        ),
      ];
      const rowsOf = ({ rows, isPasted }) =>
        [['a', 'b'], ...rows].map((row) =>
          isPasted ? row.join('\t') : `${unit}${unit}|${row.join(' |')}|`,
        );
      return parts
        .flatMap(({ kind, block: items, table: examples }, at) => {
          if (kind === 'loose') return body(items, '');
          if (kind === 'define') return [`define d${at}:`, ...body(items, unit), `do d${at}`];
          return [
            `scenario 's${at}':`,
            ...body(items, unit),
            ...(examples ? [`${unit}examples:`, ...rowsOf(examples)] : []),
          ];
        })
        .map((line, at) => line + ends[at % ends.length])
        .join('');
    }

    it('changes nothing the second time, and keeps the calls, the comments and the kind of line end', () => {
      const counts = { compiled: 0, changed: 0 };
      const comments = (text) => text.match(/(--|\/\/) (note|deep|why|again)/g);
      const property = fc.property(file, (made) => {
        const text = write(made);
        const formatted = formatSpec(text);
        if (typeof formatted !== 'string') return;
        formatSpec(formatted).should.equal(formatted);
        const calls = compiled(text);
        compiled(formatted).should.eql(calls);
        expect(comments(formatted)).to.eql(comments(text));
        made.ends.should.include.members(
          [...new Set(formatted.match(/\r\n?|\n/g))].filter(() => made.ends.length === 1),
        );
        counts.compiled += Number(!!calls[0]?.startsWith('feature('));
        counts.changed += Number(formatted !== text);
      });
      fc.assert(property, { seed: 32, numRuns: 1000 });
      counts.compiled.should.be.above(500);
      counts.changed.should.be.above(500);
    }).timeout(60_000);
  });
});
