import fc from 'fast-check';
import { webKitPrograms } from '../../lib/driver/connectors/install/webkit-programs';
import {
  fromAddressed,
  packetReader,
  pagesIn,
  toAddressed,
  toBytes,
} from '../../lib/driver/connectors/webkit/inspector/packets';
import { errorOf } from '../../lib/driver/connectors/webkit/tabs/failures';
import { isCalledOff } from '../../lib/driver/protocol/called-off';
import { MEMBERS } from '../../lib/page/hidden-members';
import { globSync } from 'glob';
import { readFileSync } from 'node:fs';

describe("WebKit's socket", () => {
  it('gives the same messages however its bytes are divided', () => {
    const texts = fc.array(fc.string({ unit: 'grapheme' }), { minLength: 1 });
    fc.assert(
      fc.property(texts, fc.integer({ min: 1, max: 60 }), (sent, size) => {
        const bytes = Buffer.concat(
          sent.map((text) =>
            toBytes({ name: 'Say', body: toAddressed({ connection: 1n, target: 2n, text }) }),
          ),
        );
        const heard = [];
        const read = packetReader(({ name, body }) => heard.push([name, fromAddressed(body).text]));
        for (let at = 0; at < bytes.length; at += size) read(bytes.subarray(at, at + size));
        heard.should.eql(sent.map((text) => ['Say', text]));
      }),
      { seed: 1 },
    );
  });

  // GLib wrote these lists, of which the second is long enough for offsets of two bytes.
  for (const [name, base64] of Object.entries({
    short:
      'BwAAAAAAAAABAAAAAAAAAEF1dG9tYXRpb24AYQAAARYVEwAAAAAAAAMAAAAAAAAAV2ViUGFnZQBXZWJQYWdlAHgAABoYEAAABAAAAAAAAABTZXJ2aWNlV29ya2VyAAAAABgXFgAAAAAJAAAAAAAAAFdlYlBhZ2UAw6kAAAAUExAaPlx4',
    long: 'BwAAAAAAAAABAAAAAAAAAEF1dG9tYXRpb24AYQAAARYVEwAAAAAAAAMAAAAAAAAAV2ViUGFnZQBXZWJQYWdlAHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4AADDGBAABAAAAAAAAABTZXJ2aWNlV29ya2VyAAAAABgXFgAAAAAJAAAAAAAAAFdlYlBhZ2UAw6kAAAAUExAaAOcABAEgAQ==',
  })) {
    it(`finds the pages in a ${name} list of targets`, () => {
      pagesIn(Buffer.from(base64, 'base64')).should.eql(
        [3n, 9n].map((target) => ({ connection: 7n, target })),
      );
    });
  }
});

describe('A navigation in WebKit that ends with no page', () => {
  for (const [errorText, canceled, outcome] of [
    ['Load request cancelled', true, 'is called off'],
    ['Frame load interrupted', false, 'is called off'],
    ['Load request cancelled', false, 'has failed'],
    ['Operation was cancelled', false, 'has failed'],
    ['Not allowed to use restricted network port', true, 'has failed'],
    ['Error opening file /interrupted.html: No such file or directory', false, 'has failed'],
  ]) {
    it(`${outcome} with "${errorText}"${canceled ? ', marked as cancelled' : ''}`, () => {
      const error = errorOf({ errorText, canceled }, { isTopPage: true, isOffline: false });
      isCalledOff(error).should.equal(outcome === 'is called off');
    });
  }
});

describe("WebKit's programs", () => {
  const without =
    (options, env, platform = 'linux') =>
    () =>
      webKitPrograms({ headed: false, ...options }, { PATH: '', ...env }, platform);

  it('are named when they are missing, with the command that installs them', () => {
    without().should.throw(/sudo apt-get install webkit2gtk-driver gjs gir1.2-webkit2-4.1 xvfb$/);
    without({ path: '/driver' }, { DISPLAY: ':0' }).should.throw(/install gjs gir1.2-webkit2-4.1$/);
  });

  it('need a display for --headed', () => without({ headed: true }).should.throw('no display'));

  for (const platform of ['darwin', 'win32'])
    it(`lead to a container on ${platform}`, () =>
      without({}, {}, platform).should.throw('container'));
});

describe('The members of a document that an element could hide', () => {
  it('are all that the page code uses', () => {
    const files = globSync('lib/page/**/*.ts', { ignore: 'lib/page/{observer,clock}/**' });
    const code = files.map((file) =>
      readFileSync(file, 'utf8').replace(/\/\/.*|\/\*[^]*?\*\//g, ''),
    );
    MEMBERS.should.include.members(code.join('\n').match(/(?<=\bdocument\.)\w+/g));
  });
});
