import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT, expectExit, project } from '../support/project';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const blocksOf = (page) =>
  [...read(page).matchAll(/^(`{3,})(\w+) ?(\S*)\n([^]*?)^\1$/gm)].map(
    ([, , language, file, code]) => ({
      language,
      file,
      code,
    }),
  );

/** The example app's env file, for a project elsewhere. */
const TEAM_ENV = read('env.ts').replace("server.ts'", `server.ts', cwd: ${JSON.stringify(ROOT)}`);
/** The same without its projects, for the pages that are not about those. */
const APP_ENV = TEAM_ENV.replace(/^ {2}projects: \{[^]*?^ {2}\},\n/m, '');

describe('The docs', () => {
  for (const page of PAGES) {
    const blocks = blocksOf(page).filter(
      ({ language, file }) => file || !['sh', 'text', 'yaml'].includes(language),
    );
    if (blocks.length === 0) continue;
    it(`have examples that work, in ${page}`, async () => {
      blocks.filter(({ file }) => !file).should.eql([], 'Give each example a file name');
      for (const { file, code } of blocks.filter(({ file }) => file.startsWith('env.'))) {
        expectExit(
          await project({ [file]: code, 'features/a.js': "it('t');" }).run('check --typecheck'),
          0,
        );
      }
      const files = Object.fromEntries(
        blocks.filter(({ file }) => !file.startsWith('env.')).map(({ file, code }) => [file, code]),
      );
      if (Object.keys(files).length === 0) return;
      const { results, run } = project({
        ...files,
        'env.ts': /teams|spec-suites/.test(page) ? TEAM_ENV : APP_ENV,
      });
      if (read(page).includes('specford features/ --update-screenshots'))
        expectExit(await run('--update-screenshots'), 0);
      const { errors, json } = await (page.includes('wru')
        ? run('wru wru/ -R json').then(({ stdout }) => ({
            json: JSON.parse(stdout),
            errors: JSON.parse(stdout).failures,
          }))
        : results('--typecheck'));
      [errors, json.stats.pending].should.eql([[], 0]);
      json.stats.passes.should.be.above(0);
      if (files['mistakes/output'])
        (await run('check mistakes')).stderr.should.equal(files['mistakes/output']);
    });
  }

  it('have .spec tables whose every line is valid', async () => {
    const lines = read('docs/spec-language.md').match(/(?<=^\| `)[^`]+/gm);
    lines.length.should.be.above(15);
    expectExit(await project({ 'specs/a.spec': `visit /:\n${lines.join('\n')}` }).run('check'), 0);
  });

  it('have a table of values whose every line is valid', async () => {
    const lines = read('docs/spec-suites.md').match(/(?<=^\| `)remember [^`]+/gm);
    lines.should.have.length(10);
    expectExit(
      await project({ 'specs/a.spec': `visit /:\n${lines.join('\n')}`, 'env.ts': APP_ENV }).run(
        'check',
      ),
      0,
    );
  });

  it('have a table for newcomers whose every call works', async () => {
    const calls = read('docs/from-playwright-or-cypress.md')
      .split('\n\n')[2]
      .match(/(?<=\| `)[^`]+(?=` +\|$)/gm);
    calls.should.have.length(57);
    const body = `<label>Public <input type=checkbox></label><label>Notes <input type=file></label>
      <label>Album <input type=file webkitdirectory></label><p draggable=true>Card</p>
      <p ondragover="return false" ondrop="return false">Drop here</p>
      <a href=/contact target=_blank>Help</a> <a href=/contact download>Export</a>`;
    const feature = `feature('F', { touch: true }, (context, browser, $) => it('t', () => {
      browser.route('/profile', ${JSON.stringify({ body })}); ${calls.join(';\n')}; }));`;
    const { run } = project({ 'features/a.ts': feature, 'env.ts': APP_ENV });
    expectExit(await run('--typecheck'), 0);
  });

  it('name the flags and keys that there are, and no others', async () => {
    const helps = await Promise.all(
      ['', 'monitor', 'lotte', 'compile', 'merge', 'record', 'repl', 'docs', 'wru'].map((command) =>
        project().run([command, '--help'].filter(Boolean)),
      ),
    );
    const flagsIn = (text) => new Set(text.match(/(?<![\w-])--[a-z][a-z-]+/g));
    const known = flagsIn(helps.map(({ stdout }) => stdout).join());
    const manual = PAGES.filter((page) => !page.includes('performance'))
      .map(read)
      .join('\n')
      .replace(/^java .*/gm, '');
    [...flagsIn(manual)].filter((flag) => !known.has(flag)).should.eql([]);
    [...flagsIn(helps[0].stdout + helps[1].stdout)]
      .filter((flag) => !flagsIn(manual).has(flag))
      .should.eql(['--version']);
  });

  it('have the tables of options that the source describes', () => {
    const check = () =>
      execFileSync(process.execPath, [join(ROOT, 'scripts/option-tables.mjs'), '--check'], {
        stdio: 'pipe',
      });
    check.should.not.throw();
  });

  it('have links that lead somewhere', () => {
    const anchorOf = (heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-');
    for (const page of PAGES) {
      for (const [link, path, anchor] of read(page).matchAll(
        /\]\(([\w./-]*\.(?:md|png))?(?:#([\w-]+))?\)/g,
      )) {
        const target = path ? join(dirname(page), path) : page;
        existsSync(join(ROOT, target)).should.equal(true, `${link} in ${page}`);
        if (anchor)
          read(target)
            .match(/(?<=^#+ ).*/gm)
            .map(anchorOf)
            .should.include(anchor, `${link} in ${page}`);
      }
    }
  });
});
