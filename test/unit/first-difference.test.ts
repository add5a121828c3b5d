import { firstDifferentRequest, firstDifferentStep } from '../../lib/report/first-difference';

const requests = (...lines) =>
  lines.map((line) => {
    const [method, path, status = 200] = line.split(' ');
    return { user: 'ann', method, url: `http://app.test${path}`, status: Number(status) };
  });
const step = (line, title, failed = false) => ({
  user: 'ann',
  title,
  failed,
  source: { file: 'a.ts', line },
});

describe('Where two tries first differ', () => {
  it('is not at a value that is new in each try', () => {
    const of = (id, failed) => [step(1, `fill with ${id}`), step(2, 'expect', failed)];
    firstDifferentStep(of('a', true), of('b', false)).should.include({ failed: 1, passed: 1 });
    const [one, other] = [
      requests('GET /orders/17?t=1', 'GET /a.css'),
      requests('GET /a.css 304', 'GET /orders/18?t=2'),
    ];
    [firstDifferentRequest(one, other)].should.eql([undefined]);
  });

  it('is at a branch that only one took', () => {
    firstDifferentStep(
      [step(1, 'visit'), step(2, 'click')],
      [step(1, 'visit'), step(4, 'click')],
    ).should.eql({ failed: 1, passed: 1, how: 'the tries took different steps' });
  });

  const CASES = {
    'another answer': [['GET /a', 'GET /b 500'], ['GET /b', 'GET /a'], { failed: 1, passed: 0 }],
    'a request that only the failed try made': [['GET /a', 'GET /a'], ['GET /a'], { failed: 1 }],
    'one that it did not make': [['GET /a'], ['GET /a', 'POST /b'], { passed: 1 }],
    'a read that overtook a change': [
      ['GET /a', 'POST /a'],
      ['POST /a', 'GET /a'],
      { failed: 0, passed: 1 },
    ],
  };
  for (const [name, [failed, passed, place]] of Object.entries(CASES))
    it(`is at ${name}`, () =>
      void firstDifferentRequest(requests(...failed), requests(...passed)).should.include(place));
});
