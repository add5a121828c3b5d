import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { serveFiles } from '../../lib/runner/services/static-files';
import { project } from '../support/project';

describe('The static server', () => {
  const packed = gzipSync('packed');
  let server;
  before(async () => {
    const { path } = project({
      secret: 'outside',
      '.site/.env': 'secret',
      '.site/.git/config': 'secret',
      '.site/.well-known/keys': 'public',
      '.site/a@2x.txt': 'naïve 0123',
      '.site/about.html': 'about',
      '.site/about/team.html': 'team',
      '.site/docs/index.html': 'docs',
      '.site/data.gz': packed,
    });
    await once(
      (server = createServer(serveFiles(path('.site')))).listen(0, '127.0.0.1'),
      'listening',
    );
  });
  after(() => server.close());

  async function ask(path, headers) {
    const [response] = await once(
      get({ ...server.address(), host: '127.0.0.1', path, headers, agent: false }),
      'response',
    );
    const bytes = await buffer(response);
    return { ...response.headers, bytes, brief: `${response.statusCode} ${bytes}` };
  }

  it('keeps hidden files, and all outside its folder, to itself', async () => {
    for (const path of [
      '/.env',
      '/%2eenv',
      '/.git/config',
      '/docs/../.env',
      '/../secret',
      '/%2e%2e%2fsecret',
    ])
      (await ask(path)).brief.should.equal('404 Not found', path);
    (await ask('/.well-known/keys')).brief.should.equal('200 public');
  });

  it('gives ranges, and survives bad requests', async () => {
    const range = (bytes) => ask('/a%402x.txt', { range: `bytes=${bytes}` });
    (await range('5-2')).brief.should.match(/^416/);
    (await range('-3')).brief.should.equal('206 123');
    (await range('0-1')).brief.should.equal('206 na');
    for (const path of ['/%', '/%00']) (await ask(path)).brief.should.match(/^400/);
  });

  it('finds pages, and redirects to a folder', async () => {
    for (const [path, text] of [
      ['/about', 'about'],
      ['/about/', 'about'],
      ['/about/team', 'team'],
      ['/docs/', 'docs'],
    ])
      (await ask(path)).brief.should.equal(`200 ${text}`);
    for (const path of ['/docs?a=1', '//docs?a=1'])
      (await ask(path)).location.should.equal('/docs/?a=1');
  });

  it('gives text as UTF-8, and a packed file as it is', async () => {
    (await ask('/a@2x.txt'))['content-type'].should.equal('text/plain; charset=utf-8');
    const answer = await ask('/data.gz', { 'accept-encoding': 'gzip' });
    [answer.bytes, answer['content-encoding']].should.eql([packed, undefined]);
  });
});
