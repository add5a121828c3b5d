import { linkIn } from '../../lib/dsl/mail-link';
import { Memory } from '../../lib/dsl/memory';

describe('What is remembered', () => {
  const kept = (text, part) => {
    const memory = new Memory();
    memory.remember('it', text, part);
    return memory.recall('it');
  };

  it('is a number, or what stands by some words', () => {
    kept('Item #2133 was created.', { number: 'only' }).should.equal('2133');
    kept('Total: $1,200.50, in 3 parts', { number: 0 }).should.equal('1,200.50');
    kept('http://127.0.0.1:3000/items/7', { number: 'only' }).should.equal('7');
    kept('Code: AB-12. Code: CD', { after: 'Code:', before: '.' }).should.equal('AB-12');
    kept(7).should.equal('7');
  });

  it('is never a guess, and never nothing', () => {
    (() => kept('2 of 5', { number: 'only' })).should.throw(
      '"2 of 5" has the numbers 2 and 5. Say which',
    );
    (() => kept('None', { number: 0 })).should.throw('has no number');
    (() => kept('Code', { after: '#' })).should.throw('"Code" does not contain "#"');
    (() => kept('Code: ', { after: ':' })).should.throw('Could not remember it: it is empty.');
    (() => kept(undefined)).should.throw('undefined is no text');
  });

  it('is gone once a line has failed to replace it', () => {
    const memory = new Memory().with({ id: '1' });
    (() => memory.remember('id', '')).should.throw();
    (() => memory.recall('id')).should.throw('Nothing has been remembered as id');
  });
});

describe('A link in a message', () => {
  const links = ['https://a.test/ok?x=1&y=2', 'https://a.test/later', 'https://a.test/help'];
  const html = `<a href="https://a.test/ok?x=1&amp;y=2"><b>Confirm</b></a> <a href=${links[1]}>Confirm later</a> <a href=${links[2]}><img alt="Get support"></a>`;
  const message = { subject: 'Hi', links, html };

  it('is found by its words, its address or its place', () => {
    ['Confirm', 'later', 'support', '/help', -1]
      .map((which) => linkIn(message, which))
      .should.eql([0, 1, 2, 2, 2].map((at) => links[at]));
    linkIn({ ...message, links: [links[1]] }).should.equal(links[1]);
  });

  it('is not guessed', () => {
    (() => linkIn(message)).should.throw(/has 3 links. Say which.*\n +"Confirm": https/);
    (() => linkIn(message, 'Conf')).should.throw('has 2 links with "Conf"');
    (() => linkIn(message, 'Pay')).should.throw('has no link with "Pay". It has:');
  });
});
