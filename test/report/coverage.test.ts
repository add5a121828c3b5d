import { buildSync } from 'esbuild';
import { expectExit, project } from '../support/project';

// A line that must run ends in "// runs", and one that must not in "// never".
const PRICES = `export function price(kind: string): number {
  if (kind === 'tea') {
    return 2; // runs
  }
  if (kind === 'cake') {
    return 4; // runs
  }
  return 0; // never
}

export function refund(): number {
  return -1; // never
}
`;
const MAIN = `import { price, refund } from './prices';
import { shout } from 'loud';
Object.assign(window, { refund });
for (const button of document.querySelectorAll('button'))
  button.onclick = () => {
    button.textContent = shout(String(price(button.id))); // runs
  };
`;
const PLAIN = `function leave(to) {
  if (to === 'far') {
    location.href = location.href.replace('127.0.0.1', 'localhost'); // runs
  } else if (to === 'near') {
    location.href = '/?again'; // runs
  } else if (to === 'popup') {
    open('/'); // runs
  } else if (to === 'abroad') {
    open(location.href.replace('127.0.0.1', 'localhost')); // runs
  } else if (to === 'shut') {
    close(); // runs
  } else {
    document.title = to; // never
  }
}
function afterPopup(isOdd) {
  if (isOdd) {
    document.title = 'odd'; // never
  }
  document.title = 'after'; // runs
}
`;
const links = ['far', 'near', 'popup', 'abroad', 'shut'].map(
  (to) => `<a role=link tabindex=0 onclick="leave('${to}')">${to}</a>`,
);
const feature = (body) =>
  `feature('F', (context, browser, $) => it('t', () => { browser.visit('/'); ${body} }));`;

function shop(sourcemap = 'linked') {
  const made = project({
    'env.js': `exports.config = { server: { static: 'public' } };`,
    'src/prices.ts': PRICES.replaceAll('\n', '\r\n'),
    'src/main.ts': MAIN,
    'src/other/prices.ts': 'export const namesake = 1;',
    'node_modules/loud/index.js': 'export const shout = (text) => text + "!";',
    'public/plain.js': PLAIN,
    'public/index.html': `<button id=tea>Tea</button><button id=cake>Cake</button>${links.join(' ')}
      <script src="/plain.js?v=1"></script><script type=module src=/assets/app.js></script>`,
    'features/a.js': feature(`$('#tea').click().should.have.text('2!');
      $({ link: 'near' }).click(); $({ link: 'far' }).click(); $('#tea').click().should.have.text('2!');`),
    'features/b.js': feature(`const popup = browser.popup(() => $({ link: 'popup' }).click());
      popup.$('#cake').click().should.have.text('4!');
      popup.$({ link: 'shut' }).click();
      browser.popup(() => $({ link: 'abroad' }).click()).$('#cake').click().should.have.text('4!');
      browser.evaluate(() => { afterPopup(false); debugger; });`),
  });
  buildSync({
    entryPoints: [made.path('src/main.ts')],
    outfile: made.path('public/assets/app.js'),
    bundle: true,
    format: 'esm',
    minifyWhitespace: true,
    minifyIdentifiers: true,
    sourcemap,
  });
  return made;
}

/** The count of each line of each file, from lcov. */
function linesIn(made) {
  const records = made.read('specford-results/coverage/lcov.info').split('end_of_record');
  return Object.fromEntries(
    records
      .slice(0, -1)
      .map((record) => [
        /^SF:(.*)$/m.exec(record)[1],
        Object.fromEntries(Array.from(record.matchAll(/^DA:(\d+),(\d+)/gm), ([, n, c]) => [n, +c])),
      ]),
  );
}

function expectMarkedLines(made) {
  const files = linesIn(made);
  files.should.have.all.keys('public/plain.js', 'src/main.ts', 'src/prices.ts');
  for (const [file, counts] of Object.entries(files)) {
    for (const [index, line] of made.read(file).split(/\r?\n/).entries()) {
      const [, mark] = /\/\/ (runs|never)$/.exec(line) ?? [];
      if (mark) `${line} ${counts[index + 1] > 0}`.should.equal(`${line} ${mark === 'runs'}`);
    }
  }
  return files;
}

describe('--coverage', () => {
  it("sums the app's own lines over pages, popups and workers, through source maps", async () => {
    const made = shop();
    const { stdout, stderr } = expectExit(await made.run('--coverage -j 2'), 0);
    stderr.should.equal('');
    stdout.should.match(/The pages ran [\d.]+% of \d+ lines in 3 files/);
    expectMarkedLines(made)['src/prices.ts'].should.include({ 3: 2, 6: 2, 8: 0 });
    const { fnMap, f } = JSON.parse(made.read('specford-results/coverage/coverage-final.json'))[
      made.path('src/prices.ts')
    ];
    Object.keys(fnMap)
      .map((id) => [fnMap[id].decl.start.line, f[id]])
      .should.eql([
        [1, 4],
        [11, 0],
      ]);
  });

  it('is merged across shards, and refused if one of them has none', async () => {
    const made = shop('inline');
    const shards = ['1/2', '2/2'].map((shard) => made.run(`--coverage --shard ${shard}`));
    for (const run of await Promise.all(shards)) expectExit(run, 0);
    expectExit(await made.run('merge'), 0);
    expectMarkedLines(made)['src/prices.ts'].should.include({ 3: 2, 6: 2 });
    expectExit(await made.run('--shard 2/2'), 0);
    expectExit(await made.run('merge'), 2).stderr.should.contain('shard-2-of-2.json without');
  });

  it('names a script whose map cannot be read, and leaves out a file that has changed since its build', async () => {
    const made = shop();
    made.write('src/prices.ts', `// New.\n${PRICES}`);
    made.write('public/plain.js', `${PLAIN}//# sourceMappingURL=gone.map`);
    expectExit(await made.run('features/a.js --coverage'), 0).stderr.should.match(
      /leaves out \S+plain\.js\?v=1: its source map could not be read: it answered 404/,
    );
    linesIn(made).should.have.all.keys('src/main.ts');
  });

  it('says so where it can count nothing', async () => {
    const made = project({ 'features/a.js': `it('t', () => {});` });
    const { stdout, stderr } = expectExit(await made.run('--coverage --browser firefox'), 0);
    stderr.should.contain('--coverage counts nothing in firefox');
    stdout.should.contain('There is no coverage');
  });
});
