import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { failureOf } from '../fixtures/pages';

const SHOW = `<pre id=out></pre><script>const show = async (files) => (out.textContent = (await Promise.all([...files].map(
  async (file) => [file.webkitRelativePath, file.name, file.type, await file.text()].filter(Boolean).join(' ')))).join('; '))</script>`;
const stock = { name: 'stöck.csv', content: 'tea,2' };

feature('Files', (context, browser, $) => {
  let home, trip;
  before(() => {
    home = mkdtempSync(join(tmpdir(), 'files-'));
    trip = join(home, 'trip');
    mkdirSync(join(trip, 'day/empty'), { recursive: true });
    writeFileSync(join(trip, 'plan.txt'), 'go');
    writeFileSync(join(trip, 'day/notes.txt'), 'é');
  });
  after(() => rmSync(home, { recursive: true }));
  const inputs = () =>
    context.show(`<form method=post action=/echo enctype=multipart/form-data><input id=many type=file multiple onchange="show(files)">
      <input id=folder name=f type=file webkitdirectory onchange="show(files)"></form>
      <button id=a onclick="many.click()">Files</button><button id=b onclick="folder.click()">Folder</button>${SHOW}`);

  for (const target of ['#many', '#a']) {
    it(`from memory go to ${target}, beside others from disk`, () => {
      inputs();
      $(target).upload([
        stock,
        { name: 'a', content: Buffer.from('b'), type: 'x/y' },
        join(trip, 'plan.txt'),
      ]);
      $('#out').should.have.text('stöck.csv text/csv tea,2; a x/y b; plan.txt text/plain go');
    });
  }

  for (const target of ['#folder', '#b']) {
    it(`of a folder go to ${target} with their paths`, () => {
      inputs();
      $(target).upload(trip);
      $('#out').should.have.text(
        'trip/day/notes.txt notes.txt text/plain é; trip/plan.txt plan.txt text/plain go',
      );
      $('form').submit();
      $('pre').should.contain.text('filename=\\"trip/day/notes.txt\\"');
    });
  }

  it('that cannot be uploaded are named', () => {
    inputs();
    for (const [target, files, words] of [
      ['#many', trip, 'it takes files, not a folder'],
      ['#a', trip, 'it takes files, not a folder'],
      ['#folder', [trip, stock], 'must be uploaded by itself'],
      ['#folder', join(trip, 'day/empty'), 'has no files'],
      ['#many', { name: 'a' }, 'file needs the key "content"'],
      ['#many', { name: 'a/b', content: '' }, 'with no folder'],
    ])
      failureOf(() => $(target).upload(files)).should.contain(words);
  });

  it('are dropped on a zone, on one that the drag brings up, and on an input', () => {
    const takes =
      'ondragover="event.preventDefault()" ondrop="event.preventDefault(); show(event.dataTransfer.files)"';
    context.show(`<p id=zone ${takes}><b>Here</b></p><p id=page ondragenter="veil.hidden = false">Or here</p>
      <div id=veil hidden style="position:fixed;inset:0" ${takes}></div><input type=file onchange="show(files)">${SHOW}`);
    $('#zone').drop([stock, join(trip, 'plan.txt')]);
    $('#out').should.have.text('stöck.csv text/csv tea,2; plan.txt text/plain go');
    $('input').drop({ name: 'b', content: '2' });
    $('#out').should.have.text('b 2');
    $('#page').drop({ name: 'c', content: '3' });
    $('#out').should.have.text('c 3');
  });

  it('that a page does not take fail the drop', () => {
    context.show(`<p id=a>x<p id=b ondragover="event.preventDefault()">x
      <p id=c ondragover="event.preventDefault(); event.dataTransfer.dropEffect = 'none'">x`);
    failureOf(() => $('#a').drop(stock)).should.equal(
      'Could not drop "stöck.csv" on "#a": it did not accept the files.',
    );
    failureOf(() => $('#b').drop(stock)).should.contain('the page did not take the files');
    failureOf(() => $('#c').drop(stock)).should.contain('it did not accept the files');
    failureOf(() => $('#a').drop(trip)).should.contain('drop takes only files');
  });
});
