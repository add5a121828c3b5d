import { lifetimeOf } from '../../lib/driver/network/static-cache';

describe('For how long a static file is shared', () => {
  const SIGNED_IN = { authorization: 'Basic abc' };
  const DATE = 'Tue, 01 Jan 2030 00:00:00 GMT';
  for (const [seconds, headers, asked = {}] of [
    [600, { 'cache-control': 'max-age=600' }],
    [500, { 'cache-control': 'max-age=600', age: '100' }],
    [600, { 'cache-control': 'max-age=600', vary: 'Accept-Encoding' }],
    [60, { date: DATE, expires: 'Tue, 01 Jan 2030 00:01:00 GMT' }],
    [600, { 'cache-control': 'public, max-age=600' }, SIGNED_IN],
    [0, { 'cache-control': 'max-age=600' }, SIGNED_IN],
    [0, { 'cache-control': 'max-age=0, s-maxage=600' }],
    [0, { 'cache-control': 'max-age=600, s-maxage=0' }],
    [0, { 'cache-control': 'no-cache, max-age=600' }],
    [0, { 'cache-control': 'no-store, max-age=600' }],
    [0, { 'cache-control': 'max-age=600', vary: 'Accept-Language' }],
    [0, { date: DATE, 'last-modified': 'Tue, 01 Jan 2019 00:00:00 GMT' }],
  ]) {
    it(`is ${seconds} s for ${JSON.stringify({ ...asked, ...headers })}`, () => {
      Math.ceil(lifetimeOf(asked, headers) / 10_000).should.equal(seconds / 10);
    });
  }
});
