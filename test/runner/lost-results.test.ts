import { expectExit, project } from '../support/project';

describe('Tests that are defined late', () => {
  const LATER =
    'const later = (value) => new Promise((resolve) => setTimeout(resolve, 10, value));';

  it('run in their own describe, with its hooks', async () => {
    const run = await project({
      'features/a.js': `${LATER}
        for (const name of ['A', 'B']) describe(name, async () => {
          let seen;
          const cases = await later([1, 2]);
          beforeEach(() => (seen = name));
          for (const one of cases) it('case ' + one, () => seen.should.equal(name));
          describe('inner', () => later().then(() => it('last', () => {})));
        });`,
    }).results();
    expectExit(run, 0)
      .json.passes.map(({ fullTitle }) => fullTitle)
      .should.eql(
        ['A', 'B'].flatMap((name) => [`${name} case 1`, `${name} case 2`, `${name} inner last`]),
      );
  });

  for (const [name, [code, words]] of Object.entries({
    'a describe rejects': [
      `describe('A', async () => { await later(); throw new Error('no cases') })`,
      'no cases',
    ],
    'a describe never ends': [
      `describe('A', () => new Promise(() => {}))`,
      'describe("A") had not finished',
    ],
    'a test defines one': [
      `describe('A', () => it('outer', () => { it('inner', () => {}) }))`,
      '"inner" is defined too late',
    ],
    'nothing waits for one': [
      `let begin; describe('A', () => { new Promise((resolve) => (begin = resolve)).then(() => it('late', () => {})); it('t', () => (begin(), later())) })`,
      '"late" is defined too late',
    ],
  })) {
    it(`fail the run where ${name}`, async () => {
      const { code: exit, output } = await project({ 'features/a.js': `${LATER} ${code}` }).run(
        '--timeout 300',
      );
      exit.should.not.equal(0);
      output.should.contain(words);
    });
  }
});

describe('Files that share an inbox', () => {
  const ENV = `exports.config = { mail: { smtp: {} } };`;
  const logging = (name, options) => `const { appendFileSync } = require('fs');
    feature('${name}', ${options}, ({ inbox }) => it('t', async () => {
      appendFileSync('log', '(${name}');
      await new Promise((resolve) => setTimeout(resolve, 300));
      (() => inbox.waitFor({ text: 'x' }, { for: 1 })).should.throw();
      appendFileSync('log', '${name})');
    }));`;

  it('run after the others, one at a time, if they are to be alone. The others are warned', async () => {
    const made = project({
      'env.js': ENV,
      'features/a.js': logging('a', '{ alone: true }'),
      'features/b.js': logging('b', '{}'),
      'features/c.js': logging('c', '{ alone: true }'),
      'features/d.js': logging('d', '{}'),
    });
    const { output } = expectExit(await made.run('-j 2'), 0);
    made.read('log').should.match(/^[()bd]{8}\(aa\)\(cc\)$/);
    output.match(/\w\.js(?=:5: other files are running)/g).should.eql(['b.js', 'd.js']);
  });

  it('are alone if a .spec line reads mail', async () => {
    const made = project({ 'env.js': ENV, 'a.spec': `visit /:\n  email 'Welcome' exists` });
    expectExit(await made.run('compile a.spec'), 0).stdout.should.contain("alone: 'inbox'");
  });
});
