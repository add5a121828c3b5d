import fc from 'fast-check';
import { Secrets } from '../../lib/report/secrets';
import { EventStream } from '../../lib/runner/events';
import { SerialOrder } from '../../lib/runner/serial-order';
import { result } from '../support/plans';

function setUp(count, bail = false) {
  const secrets = new Secrets();
  const events = new EventStream(secrets);
  const got = { live: [], serial: [] };
  for (const name of ['live', 'serial'])
    events.subscribe((event) => void got[name].push(event.result?.title ?? event.text), name);
  const order = new SerialOrder((event, to) => events.send(event, to), bail);
  return { ...got, secrets, order, parts: Array.from({ length: count }, () => order.openPart()) };
}

const ended = (...args) => ({ is: 'result', result: result(...args) });

describe('The serial order', () => {
  it('passes the first part straight through, and holds a later one until its turn', () => {
    const { parts, live, serial } = setUp(2);
    parts[1].add(ended('b'));
    parts[0].add(ended('a'));
    [live, serial].should.eql([['b', 'a'], ['a']]);
    parts[0].end();
    serial.should.eql(['a', 'b']);
  });

  it('is the same however the parts are interleaved, with each event sent once', () => {
    const holds = (turns) => {
      const { parts, live, serial } = setUp(4);
      for (const [index, part] of turns.entries()) {
        parts[part].add(ended(`${part}.${1000 + index}`));
        if (turns.lastIndexOf(part) === index) parts[part].end();
      }
      for (const part of parts) part.end();
      live.should.have.length(turns.length);
      serial.should.eql(live.toSorted());
    };
    fc.assert(fc.property(fc.array(fc.nat(3)), holds), { seed: 1 });
  });

  it('reports a hook or a step only if it has failed', () => {
    const { parts, live, order } = setUp(1);
    parts[0].add(ended('fine', 'passed', { kind: 'step' }));
    parts[0].add(ended('broken', 'failed', { kind: 'hook' }));
    [live, order.results.length].should.eql([['broken'], 1]);
  });

  it('sends an early result to each subscriber once', () => {
    const { parts, live, serial } = setUp(1);
    parts[0].sendEarly(result('b'));
    parts[0].add(ended('a'));
    parts[0].add(ended('b'));
    [live, serial].should.eql([
      ['b', 'a'],
      ['a', 'b'],
    ]);
  });

  it('keeps an error that comes after its part has ended', () => {
    const { parts, serial } = setUp(2);
    parts[0].end();
    parts[0].add(ended('late', 'failed', { kind: 'hook' }));
    serial.should.eql(['late']);
  });

  it('with bail, drops the parts after a failure, and not those before it', () => {
    const { parts, serial } = setUp(3, true);
    parts[2].add(ended('c'));
    parts[1].add(ended('b', 'failed'));
    parts.map((part) => part.isCutOff()).should.eql([false, false, true]);
    parts[0].add(ended('a'));
    for (const part of parts) part.end();
    serial.should.eql(['a', 'b']);
  });

  it('masks a password that became known while the output was held', () => {
    const { parts, serial, secrets } = setUp(2);
    parts[1].add({ is: 'output', stream: 'stdout', text: 'with hunter22' });
    secrets.add('hunter22');
    parts[0].end();
    serial.should.eql([secrets.mask('with hunter22')]);
    serial[0].should.not.contain('hunter');
  });
});
