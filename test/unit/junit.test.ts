import { toJunit } from '../../lib/report/junit';
import { result } from '../support/plans';

const xmlOf = (...results) =>
  toJunit({ startedAt: 0, duration: 2000, interrupted: false, results });
const namesIn = (xml) => Array.from(xml.matchAll(/<testcase name="(.*?)"/g), ([, name]) => name);

describe('JUnit XML', () => {
  it('has a suite for each feature, with its counts and seconds', () => {
    const other = result('d', 'passed', { suites: [{ id: '1', title: 'Pay' }] });
    const xml = xmlOf(result('a'), result('b', 'failed'), result('c', 'skipped'), other);
    xml.should.contain(
      '<testsuites name="Specford" tests="4" failures="1" errors="0" time="2.000">',
    );
    xml.should.contain(
      '<testsuite name="Cart" tests="3" failures="1" errors="0" skipped="1" time="4.500"',
    );
    xml.should.contain('<testsuite name="Pay" tests="1"');
  });

  it("sums a failure up by its first line, and has all of it with the user's frames", () => {
    const error = { name: 'TypeError', message: 'one\ntwo', frames: ['a.js:3:5'] };
    xmlOf(result('a', 'failed', { error })).should.contain(
      '<failure message="one" type="TypeError">TypeError: one\ntwo\n    at a.js:3:5</failure>',
    );
  });

  it('escapes markup, and replaces what XML cannot hold', () => {
    namesIn(xmlOf(result('<a>&"\u0000\ud800😀'))).should.eql([
      '&#60;a&#62;&#38;&#34;\ufffd\ufffd😀',
    ]);
  });

  it('numbers cases of one name, without taking the name of another', () => {
    const results = ['a', 'a', 'a (2)', 'a '].map((title) => result(title));
    const inFeature = (id, title) => result('a', 'passed', { suites: [{ id, title }] });
    results.push(inFeature('1', 'Cart'), inFeature('2', 'Pay'));
    namesIn(xmlOf(...results)).should.eql(['a', 'a (3)', 'a (2)', 'a  (4)', 'a (5)', 'a']);
  });

  it('passes a flaky test, and says that it was flaky', () => {
    const xml = xmlOf(result('a', 'passed', { earlierErrors: [result('a', 'failed').error] }));
    xml.should.contain('Flaky: passed on try 2.').and.not.contain('<failure');
  });
});
