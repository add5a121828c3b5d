import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { textsIn } from '../support/output';
import { expectExit, project, temporaryFolder } from '../support/project';

const SERVER = readFileSync(join(__dirname, 'fixtures/telltale-server.js'));
const PASSWORD = "$({ field: 'Password' })";

/** Each has its own secret as `it`, and then fails. */
const ROUTES = {
  fill: `browser.visit('/'); ${PASSWORD}.fill(it).press('Enter')`,
  fillIntoQuery: `browser.visit('/?get'); ${PASSWORD}.fill(it).press('Enter')`,
  fillInLatin: `browser.visit('/latin'); ${PASSWORD}.fill(it).press('Enter')`,
  type: `browser.visit('/'); ${PASSWORD}.type(it)`,
  typeAfterTab: `browser.visit('/'); $({ field: 'Name' }).type('ann\\t' + it + '\\n')`,
  typeAtFocus: `browser.visit('/'); ${PASSWORD}.click(); browser.type(it)`,
  cutByChai: `browser.visit('/'); ${PASSWORD}.fill(it); ['x'.repeat(20) + it + it].should.eql([])`,
  cutByUs: `browser.visit('/'); ${PASSWORD}.fill(it); for (let cut = 40; cut < 320; cut += 7) console.log(failure(() => $({ text: 'x'.repeat(cut) + it }).now.click()))`,
  missingField: `browser.visit('/'); $({ field: 'New password' }).now.fill(it)`,
  json: `context.http.post('/', { json: { users: [{ password: it }] } }).body.should.equal('')`,
  form: `context.http.post('/', { form: { password: it } }).ok.should.be.true`,
  body: `context.http.post('/', { body: 'password=' + encodeURIComponent(it) }).ok.should.be.true`,
  query: `context.http.get('/?password=' + encodeURIComponent(it))`,
  marked: `browser.visit('/?' + new URLSearchParams({ key: secret(it) })); context.attach('note', 'It is ' + it)`,
  thrown: `throw new Error('Bad key ' + JSON.stringify(secret(it)))`,
  configured: `console.log(it); console.error({ it }); browser.visit('/#' + it)`,
  basic: `context.http.get('/', { headers: { authorization: 'Basic ' + Buffer.from('ann:' + it).toString('base64') } }); console.log(it)`,
};
/** These must be fit for a header. */
const TOKEN_ROUTES = {
  bearer: `context.http.get('/', { headers: { Authorization: 'Bearer ' + it } }).body.should.equal('')`,
  bearerOfPage: `browser.visit('/'); browser.evaluate((it) => fetch('/', { headers: { authorization: 'Bearer ' + it } }).then((answer) => answer.text()).then(console.log), it)`,
  cookie: `context.http.get('/', { headers: { Cookie: 'sid=' + it } })`,
  setCookie: `browser.visit('/cookie'); browser.visit('/')`,
};
const SPEC_ROUTES = ['specForm', 'specJson', 'specFill', 'specVisit'];

const characters = (list, minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(...list), minLength, maxLength });
/** No spelling changes these, and nothing else has them in a row. So they show a leak that masking itself would not know. */
const core = characters('QXZJKVW23456789', 12, 12).map((text) => `Q${text}7`);
const awkward = characters([...'"\'<>&%+=/\\ é€ж😀$`{}?#:;,'], 1, 4);
const password = fc
  .tuple(awkward, core, awkward)
  .map(([start, middle, end]) => `a${start}${middle}${end}z`);
const secrets = fc.record({
  ...Object.fromEntries(Object.keys(ROUTES).map((name) => [name, password])),
  ...Object.fromEntries([...Object.keys(TOKEN_ROUTES), ...SPEC_ROUTES].map((name) => [name, core])),
});

function projectWith(given) {
  const tests = Object.entries({ ...ROUTES, ...TOKEN_ROUTES }).map(
    ([name, code]) =>
      `it('${name}', () => { const it = GIVEN.${name}; ${code}; $('#none').now.should.exist; });`,
  );
  return project({
    'app.js': SERVER,
    'secrets.json': JSON.stringify(given),
    'env.js': `exports.config = { isolate: 'test', wait: 2000, server: { command: 'node app.js' }, secrets: [require('./secrets.json').configured] }`,
    'features/a.js': `const GIVEN = require('../secrets.json');
      const failure = (deed) => { try { deed(); } catch (error) { return error.message; } };
      feature('F', (context, browser, $) => {
        ${tests.join('\n')}
      });`,
    'features/b.spec': `visit /?password=${given.specVisit}:
  send post '/' form 'name=Ann&password=${given.specForm}' expecting 401
  fill field 'Password' '${given.specFill}'
  send post '/' json '{"password":"${given.specJson}"}'
`,
  });
}

/** Where eight characters of a secret's core stand together. */
function leaksIn(texts, given) {
  return Object.entries(given).flatMap(([route, secret]) => {
    const [middle] = /Q[\dA-Z]{12}7/.exec(secret);
    const pattern = new RegExp(
      Array.from({ length: 7 }, (_, start) => middle.slice(start, start + 8)).join('|'),
    );
    return texts.flatMap(([name, text]) => {
      const at = text.search(pattern);
      return at < 0 ? [] : `${route} in ${name}: ${text.slice(Math.max(0, at - 60), at + 40)}`;
    });
  });
}

describe('A secret', () => {
  for (const [index, given] of fc.sample(secrets, { seed: 30, numRuns: 2 }).entries()) {
    it(`is in nothing that a run prints or writes, by whatever route it went (sample ${index + 1})`, async () => {
      const made = projectWith(given);
      const reporters = '-R spec -R junit -R html -R json=specford-results/all.json';
      const { output } = expectExit(
        await made.run(`${reporters} --trace --console --shard 1/1`),
        1,
      );
      output.should
        .contain(`${Object.keys(given).length - SPEC_ROUTES.length + 1} failing`)
        .and.not.match(/(Type|Reference)Error/);
      const texts = textsIn(made.path('specford-results'));
      texts
        .map(([name]) => name)
        .should.include.members(['junit.xml', 'inside report.html', 'inside shard-1-of-1.json']);
      leaksIn([['the terminal', output], ...texts], given).should.eql([]);
    });
  }

  it('is nowhere on disk after SIGKILL, though a trace had it before it was known', async () => {
    const given = { late: 'Q23456789XZJK7' };
    const made = project({
      'features/a.js': `feature('F', (context, browser) => {
        it('shows it', () => browser.visit('data:text/html,<p>' + process.env.LATE));
        it('marks it', () => void secret(process.env.LATE));
        it('stays', () => wait.until(() => false, { for: 60_000 }));
      });`,
    });
    const temporary = temporaryFolder();
    const run = made.start('--trace', { LATE: given.late, TMPDIR: temporary });
    await run.until(/marks it/);
    run.child.kill('SIGKILL');
    await run.ended;
    const own = textsIn(temporary).filter(([name]) => !/chrom|profile/i.test(name));
    leaksIn([...textsIn(made.folder), ...own], given).should.eql([]);
  });

  it('is masked in a title once it is marked, and must be a text', async () => {
    const { tests, errors } = await project({
      'features/a.js': `const KEY = secret('key-0123456789');
        it('uses ' + KEY, () => KEY.should.have.length(14));
        it('has none', () => secret(process.env.UNSET));`,
    }).results();
    tests.should.eql(['✓ uses ••••••', '✗ has none']);
    errors.should.eql(['secret() takes a string, not undefined. Is its environment variable set?']);
  });
});
