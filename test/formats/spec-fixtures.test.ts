import { expectExit, project } from '../support/project';

describe("A fixture's values", () => {
  const compile = (lines, files) =>
    project({
      'fixtures/repo.json': '{ "id": 9007199254740993, "name": "tools", "path": "/ann/tools" }',
      'a.spec': `require repo Repo\n${lines}`,
      ...files,
    }).run('compile a.spec');

  it('keep their digits, and stand for an address', async () => {
    const { stdout, stderr } = await compile(
      `require repo shop\nvisit Repo.path:\n  type field 'Id' Repo.id\n  send post '/' json Repo\nvisit shop.test:\nvisit env.SITE:`,
    );
    for (const code of [
      "visit('/ann/tools')",
      ".type('9007199254740993')",
      '{"id":9007199254740993,',
      "visit('http://shop.test')",
      'visit(process.env.SITE',
    ])
      stdout.should.contain(code);
    stderr.should.equal('');
  });

  it('are warned of inside a longer text', async () => {
    const run = await compile(
      `visit /Repo.name/issues:\n  text 'Lost Repo.name.' doesNotExist\n  text 'See Repo.com' exists`,
    );
    expectExit(run, 0)
      .stderr.match(/^Warning: .*? is part/gm)
      .should.eql([
        'Warning: a.spec:2:7: Repo.name is part',
        'Warning: a.spec:3:8: Repo.name is part',
      ]);
  });

  it('are refused where a key is missing or digits are lost, as is an unknown role', async () => {
    const { stderr } = await compile(`require big Big\nvisit Repo.pth:\n  text Big.id exists`, {
      'fixtures/big.js': 'exports.id = 9007199254740993;',
    });
    stderr.should.contain('a.spec:3:7: Repo has no key "pth". Did you mean "path"?');
    stderr.should.contain('a.spec:4:8: Big.id has more digits than a number keeps');
    (await compile(`visit /:\n  role 'timerr' doesNotExist`)).stderr.should.contain(
      'a.spec:3:8: There is no ARIA role "timerr". Did you mean "timer"?',
    );
  });
});
