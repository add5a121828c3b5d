import fc from 'fast-check';
import { MASK } from '../../lib/base/text/mask';
import { secretsInHeader } from '../../lib/base/text/secrets-in';
import { Secrets } from '../../lib/report/secrets';
import { result } from '../support/plans';

function knowing(...passwords) {
  const secrets = new Secrets();
  for (const password of passwords) secrets.add(password);
  return secrets;
}

describe('A password', () => {
  const password = 'p&ß "w<rd>/9';
  const SPELLINGS = {
    'as it is': password,
    'in an address': encodeURIComponent(password),
    'in an address inside an address': encodeURIComponent(encodeURIComponent(password)),
    'in a form': new URLSearchParams({ p: password }).toString().slice(2),
    'in HTML': 'p&amp;&#223; &quot;w&lt;rd&gt;/9',
    'in a Latin-1 form': 'p%26%DF+%22w%3Crd%3E%2F9',
    'in JSON inside JSON': JSON.stringify(JSON.stringify(password).slice(1, -1)).slice(1, -1),
    'in JSON': JSON.stringify(password).slice(1, -1),
  };
  for (const [name, spelling] of Object.entries(SPELLINGS))
    it(`is masked ${name}`, () =>
      void knowing(password).mask(`(${spelling})`).should.equal(`(${MASK})`));

  it('is masked in base 64, wherever it starts', () => {
    for (const user of ['a:', 'ab:', 'abc:'])
      knowing('correct-horse')
        .mask(btoa(`${user}correct-horse`))
        .should.contain(MASK);
  });

  it('is masked whatever its characters', () => {
    const isMasked = (text) => knowing(`x${text}x`).mask(`«x${text}x»`) === `«${MASK}»`;
    fc.assert(fc.property(fc.string({ unit: 'grapheme', minLength: 2 }), isMasked), { seed: 1 });
  });

  it('is masked in part, where the part is long, or was cut, or has been typed so far', () => {
    const secrets = knowing('Tr0ub4dor-and-3-horses');
    ['"Tr0ub4…"', '…rses', '[b4dor-and]', 'typed Tr0ub', 'and 3 horses, Tr0']
      .map((text) => secrets.mask(text))
      .should.eql([`"${MASK}…"`, `…${MASK}`, `[${MASK}]`, `typed ${MASK}`, 'and 3 horses, Tr0']);
  });

  it('leaves a word that it has in it, where that is a small part', () => {
    const text = 'Enter the password of your Wordpress site';
    knowing('password123', 'Wordpress-is-2-good').mask(text).should.equal(text);
  });

  it('is masked in a header, known or not, and prose about headers is left', () => {
    const mask = (text) => knowing().mask(text);
    [
      'Authorization: Bearer abc',
      '{"cookie":"a=b; c=d"}',
      'Set-Cookie: a=b',
      'Authorization: denied',
      'A cookie: yes',
    ]
      .map(mask)
      .should.eql([
        `Authorization: ${MASK}`,
        `{"cookie":"${MASK}"}`,
        `Set-Cookie: ${MASK}`,
        'Authorization: denied',
        'A cookie: yes',
      ]);
  });

  it('is masked whole where a shorter one is part of it', () => {
    knowing('open', 'open sesame').mask('open sesame').should.equal(MASK);
  });

  it('is not looked for inside words if it is very short, and not at all if it is blank', () => {
    knowing('at', ' ').mask('a cat at home').should.equal(`a cat ${MASK} home`);
  });

  it("is masked in a result's texts, but not in what names the test", () => {
    const masked = knowing('secret').maskResult(result('secret', 'failed', { file: 'secret.js' }));
    [masked.error.message, masked.title, masked.file].should.eql([
      `${MASK} broke`,
      'secret',
      'secret.js',
    ]);
  });

  it('is masked in the value that a .spec line fills in', () => {
    const step = result("fill field 'secret' 'secret'", 'failed', { kind: 'step' });
    knowing('secret').maskResult(step).title.should.equal(`fill field 'secret' '${MASK}'`);
  });
});

describe("A cookie's secrets", () => {
  const TOKEN = 'k3Jd9sLq0PzX7vBn2MwE';
  const COOKIES = {
    'sid=a1b2c3d4': ['a1b2c3d4'],
    'sid="YWJjMTIzNA=="': ['YWJjMTIzNA'],
    'sid=0b9e6a52-7c1d-4e0a-9f3b-2d6c8a1e5f70': ['0b9e6a52-7c1d-4e0a-9f3b-2d6c8a1e5f70'],
    [`sid=/${TOKEN}+ab+/x`]: [`${TOKEN}+ab+`],
    [`user=carol1984%7C1700000000%7C${TOKEN}`]: [TOKEN],
    [`state={"name":"Ann van Dam","token":"${TOKEN}"}`]: [TOKEN],
    'flash=success%3DThe%2Blabel%2B%2522release-20261231%2522%2Bhas%2Bbeen%2Bdeleted.': [],
    'back=%2Fann%2Fgarden-plans-2026%2Fissues': [],
    'lang=en-US; theme=solarized': [],
  };
  for (const [cookie, secrets] of Object.entries(COOKIES))
    it(`are ${secrets.length} in ${cookie}`, () =>
      void secretsInHeader('Cookie', cookie).should.eql(secrets));
});
