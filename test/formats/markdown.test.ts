import { PAGES_ENV, expectExit, project } from '../support/project';

const PAGE = `/?${new URLSearchParams({ html: '<h1>Café</h1><input aria-label=Name oninput="out.textContent = value"><p id=out></p>' })}`;
/** Fences are written with ~~~ here, which a template literal can hold. */
const document = (text) => text.replace(/^\n/, '').replaceAll('~~~', '```');

const SHOP = document(`
---
tags: [shop]
---
# The *shop*

Set-up, for each test.

~~~spec
require ann Ann
visit ${PAGE}:
~~~

~~~typescript
import { twice } from '../lib/twice';
const word: string = twice('a');
~~~

## Languages share the page and variables @smoke

1. In a list:

   ~~~Spec
   fill field 'Name' Ann.name
   query body:
     query p:
       text 'Ann' exists
   ~~~

~~~coffeescript
seen = $('#out').text
total = (n for n in [1, 2]).length
~~~

~~~js title="more"
let count = total + 1
~~~

~~~coffee
count += 1
~~~

~~~ts
[seen, count, word].should.eql(['Ann', 4, 'aa']);
const total = await Promise.resolve(7);
~~~

~~~sh
exit 1
~~~

<!--
~~~js
throw new Error('commented out');
~~~
-->

## Only prose

## Users

~~~js
const first = context.newContext('ann');
first.browser.visit('/first');
~~~

### are shared by name

~~~spec
tags users
as ann:
  text '/first' exists
as bob:
  visit /second:
~~~

~~~ts
import { twice } from '../lib/twice';
bob.$('h1').should.have.text('/second');
$('#out').should.have.text(twice(''));
~~~

### fail at their line

~~~coffee
# A comment
$('h1').once.should.have.text 'Bar'
~~~

Setext heading
--------------

> ~~~spec
> text 'Bar' exists
> ~~~

##\u00a0Throws

~~~ts
type Unused = number;
  throw new Error('boom');
~~~
`);
const FILES = {
  'env.js': PAGES_ENV,
  'lib/twice.ts': 'export const twice = (text: string): string => text + text;',
  'fixtures/ann.json': '{ "name": "Ann" }',
  'features/README.md': document('~~~js\nthrow new Error("not a test");\n~~~'),
};
const lineOf = (text) => SHOP.split('\n').findIndex((line) => line.includes(text)) + 1;

describe('.feature.md files', () => {
  it('run their blocks, and point at the lines of the document', async () => {
    const { results, run } = project({ ...FILES, 'features/shop.feature.md': SHOP });
    const { tests, json, errors } = await results('--typecheck');
    tests.should.eql(
      [
        '✓ Languages share the page and variables',
        '✗ Setext heading',
        '✗ Throws',
        '✓ are shared by name',
        '✗ fail at their line',
      ],
      errors.join(),
    );
    json.tests[3].fullTitle.should.equal('The shop Users are shared by name');
    json.failures
      .map(({ err }) => /shop\.feature\.md:(\d+:\d+)/.exec(err.stack)[1])
      .should.eql([
        `${lineOf("> text 'Bar'")}:3`,
        `${lineOf('boom')}:9`,
        `${lineOf("text 'Bar'")}:1`,
      ]);
    errors[0].should.contain(`of features/shop.feature.md: > text 'Bar' exists`);
    const listed = async (args) => (await run(`--list ${args}`)).stdout;
    (await listed('--tag smoke')).should.contain('Languages').and.not.contain('Throws');
    (await listed('--tag users')).should.contain('by name').and.not.contain('Languages');
    (await listed('--tag shop')).should.contain('Throws');
    (await listed(`features/shop.feature.md:${lineOf('bob.$')}`)).should
      .contain('by name')
      .and.not.contain('their line');
  });

  it('are the same in UTF-16 with CRLF, and one without headings is one test', async () => {
    const text = document(`~~~spec\nvisit ${PAGE}:\n  text 'Café' exists\n~~~`).replaceAll(
      '\n',
      '\r\n',
    );
    const made = project({
      ...FILES,
      'features/plain.feature.md': Buffer.from(`\ufeff${text}`, 'utf16le'),
    });
    (await made.results()).tests.should.eql(['✓ plain']);
  });

  it('have every mistake reported by check, at its place', async () => {
    const mistakes = {
      empty: ['# A\n\n~~~text\nx\n~~~', ':1:1: This file has nothing to run'],
      open: ['# A\n## B\n~~~js\nrun();\n', ':3:1: This fence is never closed'],
      swallowing: [
        '# A\n~~~text\nx\n\n## B\n~~~js\nrun();\n~~~',
        ':2:1: This fence is not closed before another opens',
      ],
      html: ['# A\n<details>\n~~~js\nrun();\n~~~', ':3:1: This block is part of the HTML'],
      spec: ["# A\n- x\n\n  ~~~spec\n  clik button 'A'\n  ~~~", ':5:3: Expected a command'],
      ts: ['# A\n~~~ts\nif (a) {\n~~~\n~~~ts\n}\n~~~', ":3:9: '}' expected"],
      coffee: ['# A\n~~~coffee\nx = 1\ny = (\n~~~', ':4:5: missing )'],
      twice: ['# A\n~~~js\nlet a;\nlet a;\n~~~', ":4:1: Identifier 'a' has already been declared"],
      idle: ['# A\n## B\n~~~js\n// later\n~~~', ':2:1: The blocks under this heading do nothing'],
      missing: ["# A\n~~~js\nimport './none';\n~~~", ":3:1: Error: Cannot find module './none'"],
    };
    const files = Object.entries(mistakes).map(([name, [text]]) => [
      `features/${name}.feature.md`,
      document(text),
    ]);
    const { stderr } = expectExit(await project(Object.fromEntries(files)).run('check'), 2);
    for (const [name, [, message]] of Object.entries(mistakes))
      stderr.should.contain(`features/${name}.feature.md${message}`);
  });

  it('have type errors only in their ts blocks', async () => {
    const text = document(
      '# A\n~~~js\nconst a = $.nothing;\n~~~\n## B\n~~~ts\na.any;\n$("a").clik();\n~~~',
    );
    const { stderr } = expectExit(
      await project({ 'features/a.feature.md': text }).run('check --typecheck'),
      2,
    );
    stderr.should.match(
      /^features\/a.feature.md:8:8: Property 'clik' does not exist.*\n.*\n +\^\n$/,
    );
  });

  it('are run again by --watch when they, or what they import, change', async () => {
    const text = (title) =>
      document(
        `# A\n## ${title}\n~~~js\nimport { twice } from '../lib/twice';\ntwice('a').should.equal('aa');\n~~~`,
      );
    const { start, write } = project({ ...FILES, 'features/a.feature.md': text('first') });
    const watching = start('--watch');
    try {
      await watching.until(/1 passing[^]*Watching/);
      write('features/a.feature.md', text('second'));
      await watching.until(/✔ second[^]*Watching/);
      write('lib/twice.ts', 'export const twice = String;');
      await watching.until(/1 failing/);
    } finally {
      watching.child.kill();
      await watching.ended;
    }
  });
});
