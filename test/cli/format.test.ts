import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { expectExit, project } from '../support/project';

const [UNTIDY, TIDY] = [
  "visit /:\r\n     text 'Zoë “5 €”' exists",
  "visit /:\r\n  text 'Zoë “5 €”' exists\r\n",
];

describe('specford format', () => {
  it('lists what would change with --check, and then changes it', async () => {
    const { run, read } = project({
      'features/a.spec': UNTIDY,
      'features/b.spec': TIDY,
      'features/c.js': ' ',
    });
    expectExit(await run('format --check'), 1).stdout.should.equal('features/a.spec\n');
    read('features/a.spec').should.equal(UNTIDY);
    expectExit(await run('format'), 0).output.should.include('1 of 2 files changed.');
    read('features/a.spec').should.equal(TIDY);
    expectExit(await run('format --check'), 0).stdout.should.equal('');
  });

  it("keeps a file's encoding, its mode and a link to it", async () => {
    const ENCODINGS = {
      mark: (text) => Buffer.from(`\uFEFF${text}`),
      little: (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
      big: (text) => Buffer.from(text, 'utf16le').swap16(),
      western: (text) =>
        Buffer.from(text.replace('“', '\x93').replace('”', '\x94').replace('€', '\x80'), 'latin1'),
    };
    const { run, path, write } = project({ 'elsewhere.spec': UNTIDY });
    for (const [name, encode] of Object.entries(ENCODINGS))
      write(`specs/${name}.spec`, encode(UNTIDY));
    symlinkSync(path('elsewhere.spec'), path('specs/link.spec'));
    chmodSync(path('elsewhere.spec'), 0o640);
    expectExit(await run('format'), 0);
    for (const [name, encode] of Object.entries(ENCODINGS))
      readFileSync(path(`specs/${name}.spec`)).should.eql(encode(TIDY), name);
    lstatSync(path('specs/link.spec')).isSymbolicLink().should.equal(true);
    [
      readFileSync(path('elsewhere.spec'), 'utf8'),
      statSync(path('elsewhere.spec')).mode & 0o777,
    ].should.eql([TIDY, 0o640]);
  });

  it('reports a file with a mistake, leaves it as it is, and formats the others', async () => {
    const { run, read } = project({ 'features/a.spec': ' visit /', 'features/b.spec': UNTIDY });
    expectExit(await run('format'), 2).stderr.should.include(
      'features/a.spec:1:9: Expected a colon',
    );
    [read('features/a.spec'), read('features/b.spec')].should.eql([' visit /', TIDY]);
  });

  it('still runs the tests in a folder that has the name of a new command', async () => {
    for (const name of ['format', 'lsp', 'mcp'])
      expectExit(
        await project({ [`${name}/a.js`]: "it('works', () => {});" }).run(name),
        0,
      ).stdout.should.include('1 passing');
  });
});
