import fc from 'fast-check';
import { Bidi } from '../../lib/driver/protocol/bidi';
import { toConsoleLine } from '../../lib/driver/protocol/console-line';
import { fromRemote } from '../../lib/driver/protocol/values';
import { fromPage } from '../../lib/dsl/browser/values';
import { PAGES_ENV, project, requireCommands } from '../support/project';

const of = (type, value) => fc.record({ type: fc.constant(type), value });
const WITHOUT_CONTENT =
  `undefined null symbol function weakmap weakset generator error proxy promise
  typedarray arraybuffer nodelist htmlcollection node window array object map set`.split(/\s+/);

const { remote } = fc.letrec((tie) => {
  const list = fc.array(tie('remote'), { maxLength: 3 });
  const key = fc.oneof(
    fc.constantFrom('__proto__', 'toString', 'toJSON', 'constructor', '$specford', 'parts', 'a'),
    tie('remote'),
  );
  const pairs = fc.array(fc.tuple(key, tie('remote')), { maxLength: 3 });
  return {
    remote: fc.oneof(
      { maxDepth: 3 },
      fc.record({
        type: fc.constantFrom(...WITHOUT_CONTENT),
        internalId: fc.constantFrom(undefined, '1', '2'),
      }),
      of(
        'string',
        fc.oneof(fc.string(), fc.constantFrom('%j', '%d %s %o', '%i%f%O%c', 'Error', 'URL')),
      ),
      of('number', fc.oneof(fc.double(), fc.constantFrom('NaN', '-0', 'Infinity'))),
      of('bigint', fc.bigInt().map(String)),
      of('boolean', fc.boolean()),
      of('date', fc.constantFrom('2020-01-01T00:00:00.000Z', 'Invalid Date')),
      of(
        'regexp',
        fc.record({
          pattern: fc.constantFrom('a', '(?i:a)', '('),
          flags: fc.constantFrom('g', 'z', undefined),
        }),
      ),
      ...['array', 'set', 'nodelist'].map((type) => of(type, list)),
      ...['object', 'map'].map((type) =>
        fc.record({
          type: fc.constant(type),
          value: pairs,
          internalId: fc.constantFrom(undefined, '1'),
        }),
      ),
    ),
  };
});

describe("A page's values", () => {
  it('always make a console line', () => {
    fc.assert(
      fc.property(fc.array(remote, { maxLength: 4 }), (args) => {
        toConsoleLine({ type: 'console', level: 'info', text: null, args }, true).text.should.be.a(
          'string',
        );
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  it('always cross to the test, or are refused by name', () => {
    fc.assert(
      fc.property(remote, (value) => {
        try {
          fromPage(structuredClone(fromRemote(value)));
        } catch (error) {
          error.message.should.contain('evaluate cannot bring');
        }
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  it('end nothing even where a handler throws', () => {
    const transport = { send: () => {} };
    const bidi = new Bidi(transport);
    bidi.onEvent = () => {
      throw new Error('expected by this test');
    };
    const { write } = process.stderr;
    let said = '';
    process.stderr.write = (text) => (said += text);
    try {
      transport.onMessage({ type: 'event', method: 'log.entryAdded' });
    } finally {
      process.stderr.write = write;
    }
    said.should.contain('could not deal with log.entryAdded');
  });

  for (const browser of ['chromium', 'firefox']) {
    it(`are logged by ${browser} as text, and fail a test only as exceptions`, async function () {
      if (browser === 'firefox') requireCommands(this, 'firefox|firefox-esr');
      const scripts = [
        `console.log('%j', 1n); console.log(new RegExp('(?i:a)')); console.error(new Error('cause'));
         console.log('\\x1b]0;title\\x07\\rover'); document.cookie = 'a=b; domain=other.test';
         fetch('http://localhost:' + location.port).catch(() => {}).then(() => (document.title = 'done'))`,
        `document.title = 'done'; throw 'a \\x1b[2J string'`,
        `document.title = 'done'; Promise.reject(Object.assign(new Error('late'), { name: 'Oops' }))`,
      ];
      const run = await project({
        'env.js': `${PAGES_ENV} exports.config.failOnPageError = true;`,
        'features/a.js': `feature('F', (c, browser) => ${JSON.stringify(scripts)}.forEach((code) => it('t', () => {
          browser.visit('/page?' + new URLSearchParams({ html: '<script>' + code + '</script>' }));
          browser.should.have.title('done');
        })));`,
      }).results(`--console --browser ${browser}`);
      run.tests.should.eql(['✓ t', '✗ t', '✗ t'], run.output);
      run.stderr.should.contain('%j 1n').and.contain('(?i:a)').and.contain('Error: cause');
      run.stderr.should.contain('\\u{1B}]0;title\\u{7}\\u{D}over');
      (run.stderr + run.errors).should.not.contain('\x1b');
    });
  }
});
