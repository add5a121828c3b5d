import Ajv from 'ajv';
import schema from '../../schema/form-scenario.json';
import { SCENARIO_KEYS } from '../../lib/formats/form/scenario';
import { dropDown } from '../conformance/fixtures/drop-down';
import { FORMS_ENV, mailWithin, scenario } from '../support/forms';
import { eventually, expectExit, project } from '../support/project';

const withForms = (scenarios, files = {}) =>
  project({ 'env.js': FORMS_ENV, 'features/a.form.json': JSON.stringify(scenarios), ...files });
const submissionsIn = ({ has, read }) =>
  has('submissions')
    ? read('submissions')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line))
    : [];
const isValid = new Ajv().compile(schema);

describe('Form scenarios', () => {
  it('fill each kind of field, and submit once', async () => {
    const formFill = {
      name: 'Ann',
      phone: 123,
      topic: 'Billing',
      news: true,
      'days[]': ['tue'],
      by: 'Mail',
      cv: 'cv.txt',
      'a"b': 'x',
      comment: 'Hi',
    };
    const scenarios = [
      scenario('plain', { formFill, type: 'myFirstTest.js', ...mailWithin(5000) }),
      scenario('down', { active: false }),
    ];
    isValid(scenarios).should.be.true;
    const made = withForms(scenarios, { 'features/cv.txt': 'cv' });
    const run = await made.results();
    run.tests.should.eql(['✓ sends its mail', '- is accepted'], run.errors.join());
    run.stderr.should.contain(
      'there is no module "myFirstTest.js" beside it, so the built-in scenario runs',
    );
    submissionsIn(made)
      .map((fields) => fields.join('&').replace(/[\da-f]{24}/, 'MARK'))
      .should.eql([
        'name=Ann&phone=123&emailaddress=&comment=Hi [FormTester:MARK]&topic=b&news=0&news=1&days[]=tue&by=m&cv=cv.txt&a"b=x',
      ]);
  });

  it('choose in the widget that stands in for a field, by its text or by an id', async () => {
    const page = (widget) => `<!doctype html><meta charset=utf-8><body id=f>${widget}
      <button onclick="this.after('Got ', chosen, ' ', document.querySelector('[name=fruit]').value)">Send</button>`;
    const plain = dropDown().replace(
      '<script>',
      '<input type=hidden name=fruit><script>document.currentScript.remove();',
    );
    const cases = [
      ['native', 'Grape', 'Got Grape grape'],
      ['plain', 'Grape', 'Got Grape'],
      ['plain', 'id7', 'Got Apple id7'],
    ];
    const { tests, errors } = await withForms(
      cases.map(([name, fruit, thankyouPageTextRegex]) => ({
        url: `/${name}.html`,
        formSelector: '#f',
        formFill: { fruit },
        submitButtonSelector: 'button',
        thankyouPageTextRegex,
      })),
      {
        'env.js': "exports.config = { server: { static: 'site' }, wait: 1000 }",
        'site/native.html': page(dropDown({ native: true })),
        'site/plain.html': page(plain),
      },
    ).results();
    tests.should.eql(Array(3).fill('✓ is accepted'), errors.join('\n'));
  });

  it('name the stage that failed', async () => {
    const failing = {
      'load": .* status 503': scenario('down'),
      'form": .*"#nope"': scenario('plain', { formSelector: '#nope' }),
      'fill": .*has no choice "Fax"': scenario('plain', { formFill: { by: 'Fax' } }),
      'submit": .*no such element': scenario('plain', { submitButtonSelector: '#nope' }),
      'thank-you page": .*to have url': scenario('rude'),
      'thank-you page": .*It was "Sorry"': scenario('rude', { thankyouPageUrlRegex: undefined }),
      'thank-you page": .*proves nothing': scenario('dead', { thankyouPageUrlRegex: undefined }),
      'email": no message .* within 1 s': scenario('silent', mailWithin(1000)),
      'email": [^]*What did arrive:[^]*"<b>Newsletter</b>" from site@example.test to office@example.test':
        scenario('other', mailWithin(1500)),
      'email": no message .* within 300 ms': scenario('late&delay=1500', mailWithin(300)),
      'email": [^]*refused \\(The message is over the limit of 25 MB': scenario(
        'huge',
        mailWithin(15_000),
      ),
    };
    const made = withForms(Object.values(failing));
    const { errors } = expectExit(await made.results(), 1);
    errors.should.have.length(11);
    Object.keys(failing).forEach((pattern, index) =>
      errors[index].should.match(new RegExp(`^Failed at stage "${pattern}`)),
    );
    submissionsIn(made).should.have.length(6);
    made.read('refused').should.equal('552\n');
    made.has('specford-results/silent-sends-its-mail/silent.png').should.be.true;
  });

  it('tell a new thank-you from one that was there all along', async () => {
    const run = await withForms(
      ['Sorry', 'Thank you'].map((reply) =>
        scenario(`reply&with=${reply}`, { thankyouPageUrlRegex: undefined }),
      ),
    ).results();
    run.tests.should.eql(['✗ is accepted', '✓ is accepted']);
    run.errors[0].should.contain('so it proves nothing');
  });

  it('find the mark in encoded, HTML-only and late mail', async () => {
    const run = await withForms(
      ['encoded', 'html', 'late&delay=700'].map((how) => scenario(how, mailWithin(10_000))),
    ).results();
    [run.errors, run.tests.length].should.eql([[], 3]);
  });

  it("do not wait for one form's mail before the next form, in one file or in several", async () => {
    const slow = scenario('silent', mailWithin(80_000));
    const made = withForms([slow, slow], {
      'features/b.form.json': JSON.stringify(slow),
      // The last test never ends, so the signal always finds the run at the same point.
      'features/c.js': `describe('C', () => {
        it('passes', () => {});
        it('is last', (done) => require('fs').writeFileSync('last', ''));
      });`,
    });
    const run = made.start('-j 1');
    await eventually(() => made.has('last'), 'the last file');
    submissionsIn(made).should.have.length(3);
    run.child.kill('SIGINT');
    expectExit(await run.ended, 130).stdout.should.match(/1 passing.*\n\s+4 failing/);
  });

  it('are submitted again only for a retry', async () => {
    const made = withForms([
      scenario('silent', mailWithin(200)),
      scenario('plain', mailWithin(5000)),
    ]);
    (await made.results('--retries 1')).tests.should.eql(['✗ sends its mail', '✓ sends its mail']);
    submissionsIn(made).should.have.length(3);
  });

  it('run a custom scenario', async () => {
    const custom = `export default function ({ url, formFill, options }, { browser, $ }) {
      browser.visit(url); $('textarea').fill(formFill.comment); $(options.button).click(); }`;
    const own = {
      type: 'own',
      url: '/',
      formFill: { comment: '' },
      options: { button: '.submit' },
      ...mailWithin(5000),
    };
    isValid(own).should.be.true;
    (await withForms(own, { 'features/own.ts': custom }).results()).tests.should.eql([
      '✓ sends its mail',
    ]);
  });

  it('are all checked before any is submitted, as the schema would', async () => {
    const wrong = [
      scenario('a', { formSelecter: 'form', formSelector: undefined }),
      scenario('b', { thankyouPageUrlRegex: undefined, thankyouPageTextRegex: undefined }),
      scenario('c', { formFill: { comment: null } }),
      scenario('d', { active: 'no' }),
    ];
    for (const one of wrong) isValid(JSON.parse(JSON.stringify(one))).should.be.false;
    Object.keys(schema.definitions.scenario.properties).should.have.members(
      Object.keys(SCENARIO_KEYS),
    );
    const more = [
      scenario('e', { thankyouPageTextRegex: '(' }),
      scenario('f', { expectEmail: { field: 'coment' } }),
    ];
    const made = withForms(scenario('plain'), {
      'features/b.form.json': JSON.stringify([...wrong, ...more]),
    });
    expectExit(await made.run(), 2)
      .stderr.replaceAll('features/b.form.json: ', '')
      .trim()
      .split('\n')
      .should.eql([
        'scenario[0] has no key "formSelecter". Did you mean "formSelector"?',
        'scenario[0] needs the key "formSelector".',
        'scenario[1] needs the key "thankyouPageUrlRegex", "thankyouPageTextRegex" or "expectEmail", or it would check nothing.',
        'scenario[2].formFill.comment must be a string, a number, true, false or a list of strings, not null.',
        "scenario[3].active must be true or false, not 'no'.",
        "scenario[4].thankyouPageTextRegex must be a regular expression that is not empty, not '('.",
        'scenario[5].expectEmail.field must name a text in formFill, unlike "coment". Did you mean "comment"?',
      ]);
    submissionsIn(made).should.eql([]);
  });
});
