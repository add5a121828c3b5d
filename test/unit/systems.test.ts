import { asGlob } from '../../lib/base/system/as-glob';
import { commandWord } from '../../lib/base/system/command-word';
import { endingFor } from '../../lib/base/system/ending';
import { variableIn, withVariables } from '../../lib/base/system/environment';
import { exitCodeFor } from '../../lib/base/system/exit-code';
import { withSystemKeys } from '../../lib/driver/input/system-keys';
import { assumedWait } from '../../lib/runner/workers/starvation';

describe('On each system', () => {
  it("a variable's name has a letter case, except on Windows", () => {
    variableIn({ Path: 'a' }, 'PATH', 'win32').should.equal('a');
    (variableIn({ Path: 'a' }, 'PATH', 'darwin') === undefined).should.equal(true);
    withVariables({ PATH: 'a', B: 'b' }, { Path: 'c' }, 'win32').should.eql({ B: 'b', Path: 'c' });
    withVariables({ PATH: 'a' }, { Path: 'c' }, 'linux').should.eql({ PATH: 'a', Path: 'c' });
  });

  it("a glob's backslash parts folders only on Windows", () => {
    asGlob('features\\*.ts', 'win32').should.equal('features/*.ts');
    asGlob('features/\\[id\\].ts', 'darwin').should.equal('features/\\[id\\].ts');
  });

  for (const [text, posix, windows] of [
    ['features/a.ts', 'features/a.ts', 'features/a.ts'],
    ["Ann's & Bob's", `'Ann'\\''s & Bob'\\''s'`, `"Ann's & Bob's"`],
    ['say "hi"', `'say "hi"'`, '"say ""hi"""'],
    ['C:\\a b\\', "'C:\\a b\\'", '"C:\\a b\\\\"'],
    ['a %PATH% b', "'a %PATH% b'", '"a "^%"PATH"^%" b"'],
  ]) {
    it(`a printed command keeps ${text} as one word`, () => {
      [commandWord(text, 'darwin'), commandWord(text, 'win32')].should.eql([posix, windows]);
    });
  }

  it('a closed pipe has an exit code, although Windows has no SIGPIPE', () => {
    ['SIGINT', 'SIGPIPE']
      .map((signal) => exitCodeFor(signal, { SIGINT: 2 }))
      .should.eql([130, 141]);
  });

  it("taskkill is kept from an id that may have been reused, and from a worker's watcher", () => {
    const endings = (platform) =>
      [{ hasExited: true }, { isNode: true }, {}].map((child) => endingFor(child, platform));
    endings('win32').should.eql(['none', 'handle', 'taskkill']);
    endings('darwin').should.eql(['group', 'group', 'group']);
  });

  it("ControlOrMeta goes by the browser's system", () => {
    const args = { action: { modifiers: ['\uE009', 'ControlOrMeta'] }, text: 'ControlOrMeta' };
    withSystemKeys(args, 'firefox-mac').should.eql({
      ...args,
      action: { modifiers: ['\uE009', '\uE03D'] },
    });
    withSystemKeys(args, 'chromium-windows').action.modifiers.should.eql(['\uE009']);
  });

  it('a silent worker is given longer while no processor is free, where there is no /proc', () => {
    const idle = (...times) => times.map((time) => ({ times: { idle: time } }));
    assumedWait(idle(500, 700), idle(500, 710), 100).should.equal(90);
    assumedWait(idle(500, 700), idle(500, 800), 100).should.equal(0);
    assumedWait([], [], 100).should.equal(0);
  });
});
