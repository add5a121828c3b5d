import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { transmit } from '../../lib/driver/http/transmit';
import { startProxy } from '../support/proxy';

const CONTINUE = 'HTTP/1.1 100 Continue\r\n\r\n';
const answerWith = (body) => `HTTP/1.1 200 OK\r\ncontent-length: ${body.length}\r\n\r\n${body}`;

describe('A request of context.http', () => {
  const cleanUps = [];
  afterEach(() => cleanUps.splice(0).forEach((cleanUp) => cleanUp()));

  async function listen(onFirstData) {
    const server = createServer({ noDelay: true }, (socket) =>
      socket.on('error', () => {}).once('data', (data) => onFirstData(socket, data)),
    );
    cleanUps.push(() => server.close());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return server.address().port;
  }

  async function bodyAt(url) {
    const { signal } = new AbortController();
    const { bytes } = await transmit({ method: 'GET', url, headers: {} }, { signal });
    return Buffer.from(bytes).toString();
  }

  function useProxy(address) {
    const { env } = process;
    process.env = { http_proxy: address };
    cleanUps.push(() => (process.env = env));
  }

  for (const size of [1, 11, 1000]) {
    it(`passes over interim answers that come in pieces of ${size}, and leaves a body alone`, async () => {
      const all = `${CONTINUE}HTTP/1.1 103 Early Hints\r\nlink: <a>\r\n\r\n${CONTINUE}${answerWith(CONTINUE)}`;
      const port = await listen(async (socket) => {
        for (let at = 0; at < all.length; at += size, await nextTurn())
          socket.write(all.slice(at, at + size));
      });
      (await bodyAt(`http://127.0.0.1:${port}/`)).should.equal(CONTINUE);
    });
  }

  it('goes through a SOCKS proxy', async () => {
    const site = await listen((socket) => socket.end(answerWith('teas')));
    let asked;
    const port = await listen((client, request) => {
      asked = `${request.subarray(9, -1)}:${request.readUInt16BE(2)}`;
      client.write(Buffer.from([0, 0x5a, 0, 0, 0, 0, 0, 0]));
      const onward = connect(site, '127.0.0.1').on('error', () => client.destroy());
      client.pipe(onward).pipe(client);
    });
    useProxy(`socks4a://127.0.0.1:${port}`);
    (await bodyAt(`http://shop.test:${site}/`)).should.equal('teas');
    asked.should.equal(`shop.test:${site}`);
  });

  it('goes through the proxy that a PAC script names', async () => {
    const site = await listen((socket) => socket.end(answerWith('teas')));
    const proxy = await startProxy();
    cleanUps.push(proxy.stop);
    const script = `function FindProxyForURL() { return 'PROXY ${new URL(proxy.url).host}'; }`;
    const port = await listen((socket) => socket.end(answerWith(script)));
    useProxy(`pac+http://127.0.0.1:${port}/proxy.pac`);
    (await bodyAt(`http://shop.test:${site}/`)).should.equal('teas');
    proxy.seen.should.eql([`GET http://shop.test:${site}/`]);
  });
});
