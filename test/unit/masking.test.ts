import fc from 'fast-check';
import { MASK } from '../../lib/base/text/mask';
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
