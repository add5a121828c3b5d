import { expect } from 'chai';
import fc from 'fast-check';
import { formatWholeDuration, parseDuration, parseTime } from '../../lib/base/text/times';

describe('A duration', () => {
  it('is in one unit or several', () => {
    ['29m', '1h 30m', '1.5s', '250ms', '2 days', ' 1H30M ', '0s']
      .map(parseDuration)
      .should.eql([1_740_000, 5_400_000, 1500, 250, 172_800_000, 5_400_000, 0]);
  });

  it('is written in its largest whole unit', () => {
    [1_740_000, 1500, 7_200_000].map(formatWholeDuration).should.eql(['29m', '1500ms', '2h']);
  });

  it('is refused without a unit, with an unknown one, or with anything left over', () => {
    for (const text of [
      '',
      '29',
      '-1s',
      '1 month',
      '1h30',
      '1,5h',
      'in 1h',
      '1:30',
      `${'9'.repeat(20)}d`,
    ])
      expect(parseDuration(text), text).to.equal(undefined);
  });
});

describe('A time', () => {
  const read = (text, zone) => new Date(parseTime(text, zone)).toISOString();

  it('goes by its own offset, or else by the zone, in summer and in winter', () => {
    read('2030-01-01T09:00:00+05:30', 'Asia/Tokyo').should.equal('2030-01-01T03:30:00.000Z');
    read('2030-01-01\u00a009:00', 'Europe/Berlin').should.equal('2030-01-01T08:00:00.000Z');
    read('2030-07-01T09:00', 'Europe/Berlin').should.equal('2030-07-01T07:00:00.000Z');
    read('2030-03-31T01:30', 'Europe/Berlin').should.equal('2030-03-31T00:30:00.000Z');
    read('2030-01-01', 'America/St_Johns').should.equal('2030-01-01T03:30:00.000Z');
  });

  it('is refused where it has two meanings, or none', () => {
    for (const text of [
      '',
      '01/02/2030',
      'Jan 1 2030',
      '2030-02-30',
      '2030-01-01T25:00Z',
      '2030',
      '2030-01-01T09:00+99:00',
    ])
      expect(parseTime(text), text).to.equal(undefined);
  });

  it('is read back as it is written', () => {
    const dates = fc.date({
      min: new Date('1900-01-01'),
      max: new Date('9999-01-01'),
      noInvalidDate: true,
    });
    fc.assert(
      fc.property(dates, (date) => parseTime(date.toISOString(), 'Asia/Tokyo') === +date),
      { seed: 1 },
    );
  });
});
