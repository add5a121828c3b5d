import { expect } from 'chai';
import { describeFlags, parseArguments } from '../../lib/cli/arguments';
import { asList, valued } from '../../lib/options/flag';
import { flagsFor } from '../../lib/options/run-options';

const FLAGS = {
  ...flagsFor('wait', 'timeout', 'workers', 'baseUrl', 'browser', 'sandbox', 'bail', 'trace'),
  skipTag: valued('tag', asList, { help: 'Leave out' }),
};
const parse = (line) => parseArguments(line.split(' '), FLAGS);

describe('Arguments', () => {
  it('are values by key, paths, and the rest after --', () => {
    parse('a --base-url http://x.test -j2 b -- --bail').should.eql({
      values: { baseUrl: 'http://x.test', workers: 2 },
      paths: ['a', 'b'],
      rest: ['--bail'],
    });
  });

  it('give a time in milliseconds', () => {
    ['250', '250ms', '1.5s', '2m']
      .map((time) => parse(`--wait ${time}`).values.wait)
      .should.eql([250, 250, 1500, 120_000]);
  });

  it('turn a switch on or off', () => {
    parse('-b --no-sandbox').values.should.eql({ bail: true, sandbox: false });
    parse('--bail=false').values.should.eql({ bail: false });
  });

  it('collect a flag that may be repeated, and otherwise take the last', () => {
    parse('--skip-tag a --skip-tag=b -j 1 -j 3').values.should.eql({
      skipTag: ['a', 'b'],
      workers: 3,
    });
  });

  it('take the next word for an optional value only if it fits', () => {
    parse('--trace on-failure').values.trace.should.equal('on-failure');
    parse('--trace features').should.deep.include({
      values: { trace: 'always' },
      paths: ['features'],
    });
    expect(parse('--trace --no-trace').values.trace).to.be.undefined;
  });

  const REFUSED = {
    '--bial': 'There is no flag --bial. Did you mean --bail? See --help.',
    '--baseUrl http://x.test': 'There is no flag --baseUrl. Did you mean --base-url?',
    '--constructor': 'There is no flag --constructor.',
    '--no-wait': 'There is no flag --no-wait.',
    '--wait': '--wait needs a value: --wait <time>.',
    '--wait --bail': '--wait needs a value',
    '--bail=3': '--bail takes no value.',
    '-t soon': '-t takes milliseconds, or a time such as 5s, not "soon".',
    '-j 0': '-j takes a whole number from 1 up, not "0".',
    '--browser firefx':
      '--browser takes chromium, firefox or webkit, not "firefx". Did you mean "firefox"?',
    '--base-url ann:secret@host': /^--base-url takes an address that starts with [^@]*$/,
  };
  for (const [line, message] of Object.entries(REFUSED))
    it(`refuse ${line}`, () => void expect(() => parse(line)).to.throw(message));

  it('are listed for the help as they are typed', () => {
    describeFlags(flagsFor('baseUrl', 'workers', 'sandbox', 'trace'))
      .match(/^.*?\S(?= {2})/gm)
      .should.eql([
        '      --base-url <url>',
        '  -j, --workers <n>',
        '      --no-sandbox',
        '      --trace [on-failure]',
      ]);
  });
});
