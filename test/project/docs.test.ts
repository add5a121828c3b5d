import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { blocksOf, read } from '../support/docs';
import { ROOT, expectExit, project } from '../support/project';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** The example app's env file, for a project elsewhere. */
const TEAM_ENV = read('env.ts').replace("server.ts'", `server.ts', cwd: ${JSON.stringify(ROOT)}`);
/** The same without its projects, for the pages that are not about those. */
const APP_ENV = TEAM_ENV.replace(/^ {2}projects: \{[^]*?^ {2}\},\n/m, '');

describe('The docs', () => {
  // The tutorials are followed step by step in test/install, and the reference has a test below.
  for (const page of PAGES.filter((one) => !/getting-started|first-spec|calls/.test(one))) {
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

  it('name no flag that is not there', () => {
    const flagsIn = (text) => new Set(text.match(/(?<![\w-])--[a-z][a-z-]+/g));
    // The last is npx's.
    const known = flagsIn(read('docs/commands.md')).add('--no');
    const manual = PAGES.filter((page) => !page.includes('performance'))
      .map(read)
      .join('\n')
      .replace(/^(docker|java|npm|pnpm|yarn|bun|sc|BrowserStackLocal|LT) .*/gm, '');
    [...flagsIn(manual)].filter((flag) => !known.has(flag)).should.eql([]);
  });

  it('have a reference of calls, flags and keys that is as the source describes them', () => {
    const check = () =>
      execFileSync(process.execPath, [join(ROOT, 'scripts/reference.mjs'), '--check'], {
        stdio: 'pipe',
      });
    check.should.not.throw();
  });

  it('have a reference whose examples have the right types', async () => {
    const examples = blocksOf('docs/calls.md').filter(({ code }) => !/^type /.test(code));
    examples.length.should.be.above(60);
    const feature = `import { offThread, secret, type MailMessage } from 'specford';
      declare const address: string, message: MailMessage, checkOut: () => number, memory: ReturnType<typeof feature.memory>;
      feature('F', (context, browser, $) => {
        ${examples.map(({ code }) => `it('t', function () { ${code} });`).join('\n')}
      });`;
    const { run } = project({
      'features/a.ts': feature,
      'app.ts': 'export const start = () => 1;',
    });
    expectExit(await run('check --typecheck'), 0);
  });

  it('have the words that people search for', () => {
    const headings = read('docs/recipes.md')
      .match(/^## .*/gm)
      .join()
      .toLowerCase();
    for (const word of ['login', 'cleanup', 'phone', 'mobile', 'email', 'test data', 'flaky'])
      headings.should.contain(word);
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
