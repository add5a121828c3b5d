import { eventually, expectExit, project } from '../support/project';
import { useRecorder } from './person';

const linesOf = (written) =>
  written
    .trim()
    .split('\n')
    .map((line) => line.trim());
const say = (code) => `onclick="out.textContent = ${code}"`;
const OUT = '<p id=out>Nothing yet</p>';

for (const browser of ['chromium', 'firefox']) {
  describe(`Recording in ${browser}`, () => {
    const start = useRecorder();
    const record = (pages, options = {}) =>
      start({
        pages: typeof pages === 'string' ? { '/': pages } : pages,
        args: ['--browser', browser],
        ...options,
      });

    it('gets what is done in a formatted document, which so keeps its format', async () => {
      const DOCUMENT = `<div contenteditable role=textbox aria-label=Page style="font: 20px monospace"
        onkeydown="if (event.ctrlKey && event.key === 'b') return !document.execCommand('bold')"><h2>Start</h2><p>Read <a href=/faq>this</a></p></div>`;
      const person = await record(DOCUMENT);
      await person.click('h2', { where: [0.9, 0.5] });
      await person.type(' herr');
      await person.keys('BackSpace', 'e');
      await person.click('p', { where: [0.001, 0.5] });
      await person.keys('ctrl+b');
      await person.type('Do');
      await person.sees(`seen.find('b', 'Do')`);
      const written = await person.finish();
      linesOf(written.replace(/ at \d+ \d+/g, ' at …')).should.eql([
        'visit /:',
        "click heading 'Start' at …",
        "type field 'Page' ' here'",
        "click text 'Read this' at …",
        "press key 'ControlOrMeta+B' in field 'Page'",
        "type field 'Page' 'Do'",
      ]);
      const checks = [
        "heading 'Start here' exists",
        "link 'this' exists",
        "selector 'p > b:first-child' hasText 'Do'",
      ];
      person.run.folder.write(person.run.out, written + checks.join('\n'));
      expectExit(await person.run.folder.run([person.run.out, '--browser', browser]), 0);
    });

    it('gets native fields, keys, hovers, double and right clicks, and a drag', async () => {
      const person =
        await record(`<style>li button, nav ul { display: none } li:hover button, nav:hover ul { display: inline }</style>
        <label>Size <select><option>S<option>M<option>L</select></label>
        <label><input type=checkbox checked> News</label>
        <label><input type=radio name=r checked> Post</label><label><input type=radio name=r> Van</label>
        <label>Note <textarea></textarea></label> <input aria-label=Unused>
        <ul><li><span>Item 1</span> <button ${say("'one'")}>Remove</button><li><span>Item 10</span> <button>Remove</button></ul>
        <p ondblclick="out.textContent = 'twice'" oncontextmenu="out.textContent = 'menu'; return false">Title</p>
        <p draggable=true ondragstart="event.dataTransfer.setData('text', 'x')" style="width: 99px">Card</p>
        <div id=bin style="height: 60px" ondragover="return false" ondrop="out.textContent = 'dropped'; return false"></div>${OUT}
        <script>onkeydown = ({ key, ctrlKey }) => !(ctrlKey && key === 'k' && (out.textContent = 'search'))</script>`);
      await person.click('[aria-label=Unused]');
      await person.type('x');
      await person.keys(
        'BackSpace',
        'shift+Tab',
        'shift+Tab',
        'Down',
        'shift+Tab',
        'space',
        'shift+Tab',
        'Down',
        'Down',
      );
      await person.fill('textarea', 'One\nTwo');
      await person.hover(['span', 'Item 1']);
      await person.click('li:first-child button');
      await person.click(['p', 'Title'], { times: 2 });
      await person.click(['p', 'Title'], { button: 3 });
      await person.keys('ctrl+k');
      await person.drag(['p', 'Card'], '#bin');
      await person.observe(['#out', 'dropped']);
      await person.observe('select');
      linesOf(await person.finish()).should.eql([
        'visit /:',
        "check field 'Van'",
        "uncheck field 'News'",
        "select field 'Size' 'L'",
        "fill field 'Note' 'One\\nTwo'",
        "hover the listitem with text 'Item 1'",
        "click button 'Remove' in the listitem with text 'Item 1'",
        "doubleClick text 'Title'",
        "rightClick text 'Title'",
        "press key 'ControlOrMeta+K'",
        "drag text 'Card' to selector '#bin'",
        "after text 'dropped' isVisible",
        "after field 'Size' hasValue 'L'",
      ]);
    });

    it('gets frames, popups, downloads, dialogs and the address bar', async () => {
      const person = await record({
        '/': `<title>Home</title><a href=/report download>Export</a> <a href=/help target=_blank rel=opener onclick="open(href, 'help', 'width=400,height=300'); return false">Help</a>
          <button ${say("confirm('Sure?')")}>Delete</button> <button ${say("prompt('Name?')")}>Rename</button>
          <iframe title=Payment style="display: block; border: 0"></iframe>${OUT}
          <script>document.querySelector('iframe').src = '//localhost:' + location.port + '/pay'; onmessage = ({ data }) => out.textContent = data</script>`,
        '/pay': `<body style="margin: 0"><input aria-label=Card style="width: 100%; height: 100vh" onchange="parent.postMessage(value, '*')"><script>parent.postMessage('ready', '*')</script>`,
        '/help': `<button onclick="opener.postMessage('helped', '*'); window.close()">Done</button>`,
        '/other': '<h1>Other</h1>',
        '/report': (response) =>
          response
            .writeHead(200, { 'content-disposition': 'attachment; filename=report.csv' })
            .end('a'),
      });
      const answer = async (keys, outcome) => {
        // A dialog takes no keys until it has been shown for a moment, so they are pressed until it goes.
        await eventually(async () => {
          await person.keys(...keys);
          return Promise.race([
            person.sees(`out.textContent === '${outcome}'`),
            new Promise((late) => setTimeout(late, 1500)),
          ]);
        }, 'the dialog to close');
      };
      await person.sees(`out.textContent === 'ready'`);
      await person.click('iframe');
      // A frame of another site may take the focus in its own time.
      await person.hasWritten("click field 'Card'");
      await person.sees(`document.activeElement.localName === 'iframe'`);
      await person.type('4242\n');
      await person.observe(['#out', '4242']);
      await person.click(['a', 'Help']);
      const inPopup = await person.atNewWindow();
      await inPopup.click('button');
      await person.observe(['#out', 'helped']);
      await person.click(['button', 'Delete']);
      await person.isInDialog();
      await answer(['Escape'], 'false');
      await person.click(['button', 'Rename']);
      await person.isInDialog();
      await answer(['ctrl+a', 'B', 'o', 'Return'], 'Bo');
      await person.observe(['#out', 'Bo']);
      await person.keys('ctrl+l');
      await person.type(`${person.run.site.url}/other\n`);
      await person.hasWritten('/other');
      await person.sees(`seen.find('h1')`);
      await person.keys('F5');
      await person.hasWritten('reload');
      await person.keys('alt+Left');
      await person.click(['a', 'Export']);
      await person.hasWritten('download');
      await person.closeWindow();
      linesOf(await person.played())
        .filter(Boolean)
        .should.eql([
          'visit /:',
          `fill field 'Card' '4242' in frame 'iframe[title="Payment"]'`,
          "press key 'Enter'",
          "after text '4242' isVisible",
          "click link 'Help' expecting popup",
          "click button 'Done'",
          'switch to window 1',
          "after text 'helped' isVisible",
          'answer no',
          "click button 'Delete'",
          "after dialog 'Sure?' wasShown",
          "answer 'Bo'",
          "click button 'Rename'",
          "after dialog 'Name?' wasShown",
          "after text 'Bo' isVisible",
          'visit /other:',
          'reload',
          'go back',
          "click link 'Export' expecting download 'report.csv'",
        ]);
    });

    it('copies an upload beside the test, whether by a field or by a button', async () => {
      const person = await record(
        `<label>Photo <input type=file onchange="files[0].text().then((text) => out.textContent = text)"></label>
        <button onclick="Object.assign(document.createElement('input'), { type: 'file', onchange() { out.textContent = this.files[0].name } }).click()">Attach</button>${OUT}`,
        { files: { 'mine/a b.txt': 'First', 'other/a b.txt': 'Second' } },
      );
      await person.click('input', { where: [0.1, 0.5] });
      await person.chooseFile('mine/a b.txt');
      await person.observe(['#out', 'First']);
      await person.click('button');
      await person.chooseFile('other/a b.txt');
      await person.observe(['#out', 'a b.txt']);
      linesOf(await person.finish())
        .filter((line) => !line.startsWith('after'))
        .should.eql([
          'visit /:',
          "upload field 'Photo' 'fixtures/a b.txt'",
          "upload button 'Attach' 'fixtures/2/a b.txt'",
        ]);
      person.run.folder.read('features/fixtures/2/a b.txt').should.equal('Second');
    });

    it('has a bar that works over a modal dialog, and that the page does not notice', async () => {
      const person =
        await record(`<dialog><input aria-label=Name onblur="heard.push('blur')"><button>Undo</button></dialog>
        <script>heard = []; for (const type of ['pointerdown', 'mousedown', 'click']) addEventListener(type, () => heard.push(type), true);
        document.querySelector('dialog').showModal()</script>`);
      await person.click('button');
      await person.fill('input', 'Wrong');
      await person.hasWritten('Wrong');
      await person.sees('(heard = [])');
      await person.press('Undo');
      await person.observe('button');
      (await person.sees('[heard, document.activeElement.localName]')).should.eql([[], 'input']);
      linesOf(await person.finish()).should.eql([
        'visit /:',
        "click button 'Undo'",
        "after button 'Undo' isVisible",
      ]);
    });

    if (browser === 'firefox') return;

    it('gets a drag that moves its item and is never dropped', async () => {
      const person = await record(
        `<div><p id=item draggable=true>Eggs</p></div><div id=basket style="height: 80px" ondragenter="this.append(item)"></div>`,
      );
      await person.drag('#item', '#basket');
      await person.hasWritten("drag text 'Eggs' to selector '#basket'\n");
    });

    for (const language of ['spec', 'ts']) {
      it(`keeps quotes, line ends and any script as text, in .${language}`, async () => {
        const person = await record(
          `<label>It's "x" \\ <textarea></textarea></label><button id=e1234 class="css-1x2y3z" onclick="out.textContent = seen">保存 \${a} \`--\` // &lt;b&gt;</button>
          <pre id=out></pre><script>let seen; oninput = ({ target }) => seen = target.value + ' שלום'</script>`,
          { out: `features/a.${language}` },
        );
        await person.fill('textarea', `'); a\\n\n"env.X" \${b}`);
        await person.click('button');
        await person.observe('#out');
        await person.observe('textarea');
        const written = await person.finish();
        written.should
          .contain('保存 ${a} `--` // <b>')
          .and.contain('שלום')
          .and.not.match(/e1234|css-/);
        written.should.contain(`'\\'); a\\\\n\\n"env.X" \${b}'`);
      });
    }

    it('loses nothing at Ctrl-C, and writes no password that is shown as text', async () => {
      const person =
        await record(`<input id=secret type=password aria-label=Code><button onclick="secret.type = 'text'">Show</button>
        <input aria-label=Name>`);
      await person.fill('#secret', 'hunter');
      await person.click('button');
      await person.fill('#secret', '22');
      await person.observe('#secret');
      await person.fill('[aria-label=Name]', 'Ann');
      await person.hasWritten("'Ann'");
      person.run.command.child.kill('SIGINT');
      expectExit(await person.run.command.ended, 130).output.should.contain(
        'Saved features/a.spec.',
      );
      person.run.content().should.contain("fill field 'Name' 'Ann'").and.not.contain('hunter');
    });

    it("takes a choice by mouse from the browser's own list, and nothing that the page does later", async () => {
      const person = await record(
        `<select aria-label=Size onchange="setTimeout(() => { value = 'S'; who.value = 'By the page' }, 1500)"><option>S<option>M</select>
        <input id=who aria-label=Name><x-box style="display: inline-block"></x-box><button>Done</button>
        <script>document.querySelector('x-box').attachShadow({ mode: 'closed' }).innerHTML = '<input type=password>'</script>`,
      );
      await person.click('select');
      await person.sees(`seen.find('select').matches(':open')`);
      await person.click('select', { where: [0.5, 2.6] });
      await person.hasWritten("'M'");
      await person.fill('#who', 'Ann');
      await person.sees(`who.value === 'By the page'`);
      await person.fill('x-box', 'zq');
      await person.click('button');
      linesOf(await person.finish()).should.eql([
        'visit /:',
        "select field 'Size' 'M'",
        "fill field 'Name' 'Ann'",
        "click selector 'x-box'",
        "click button 'Done'",
      ]);
    });

    it('says when the recording does not pass', async () => {
      let visits = 0;
      const person = await record({
        '/': `<p id=out></p><script src=/count></script>`,
        '/count': (response) => response.end(`out.textContent = 'Visit ${++visits}'`),
      });
      await person.observe('#out');
      await person.press('Finish');
      expectExit(await person.run.command.ended, 1).output.should.contain(
        'features/a.spec does not pass',
      );
    });
  });
}

describe('specford record', () => {
  it('refuses what it cannot do before it opens a window, and leaves a file alone', async () => {
    const { run, read } = project({ 'a.spec': 'mine' });
    const refusals = {
      '--out a.spec': 'a.spec is there already',
      '--out a.txt': 'as a .spec, .ts or .js file',
      'http://ann:secret@localhost/': 'holds a password',
      '/ --out a.spec --force': 'needs a screen',
    };
    for (const [args, message] of Object.entries(refusals))
      expectExit(
        await run(`record ${args}`, { DISPLAY: '', WAYLAND_DISPLAY: '' }),
        2,
      ).stderr.should.contain(message);
    read('a.spec').should.equal('mine');
  });
});
