import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { address, failureOf } from '../fixtures/pages';

const sizeOfPng = (image) => [image.readUInt32BE(16), image.readUInt32BE(20)];

feature('Files, drags and popups', (context, browser, $) => {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), 'transfer-'))));
  after(() => rmSync(folder, { recursive: true }));

  it('uploads files through a hidden input', () => {
    const paths = ['a b.txt', 'é.png'].map((name) => join(folder, name));
    for (const path of paths) writeFileSync(path, 'content ✓');
    context.show(`<label for=f>Attach</label><input id=f type=file multiple hidden><input id=one type=file><pre></pre><script>
      f.onchange = async () => document.querySelector('pre').textContent =
        await Promise.all([...f.files].map(async (file) => [file.name, file.type, await file.text()].join('|')))</script>`);
    $({ field: 'Attach' }).upload(paths);
    $('pre').should.have.text('a b.txt|text/plain|content ✓,é.png|image/png|content ✓');
    failureOf(() => $('#one').upload(paths)).should.contain('it takes one file, not 2');
    failureOf(() => $('#one').upload('missing.txt')).should.contain(
      'There is no file to upload at',
    );
  });

  it('gives the file that an action saved', () => {
    const headers = { 'content-disposition': 'attachment; filename=report.csv' };
    context.show(`<a href="${address('a,b', { headers, delay: 200 })}">Export</a>`);
    for (const _ of ['first', 'second']) {
      const download = browser.download(() => $('a').click());
      download.name.should.match(/^report.*\.csv$/);
      readFileSync(download.path, 'utf8').should.equal('<!doctype html>a,b');
    }
  });

  it('says when there was no download', () => {
    failureOf(() => browser.download(() => {})).should.match(
      /no download had begun after 3 s|cannot hand over its downloads/,
    );
  });

  it('takes screenshots of the window, the whole page and an element', () => {
    context.show(
      '<body style="margin:0;height:2000px;overflow-x:hidden"><div style="position:absolute;top:1500px;width:50px;height:30px;background:red"></div>',
    );
    sizeOfPng(browser.screenshot())[1].should.equal(720);
    sizeOfPng(browser.screenshot({ fullPage: true }))[1].should.equal(2000);
    sizeOfPng($('div').screenshot()).should.eql([50, 30]);
    browser.page.render(join(folder, 'deep', 'page.jpg'));
    readFileSync(join(folder, 'deep', 'page.jpg'))
      .toString('hex', 0, 3)
      .should.equal('ffd8ff');
  });

  it('drags with the mouse, under something that follows it', () => {
    context.show(
      `<p id=a onmousedown="window.held = 1; return false">Milk</p><p id=b style="margin-top:200px" onmouseup="this.textContent = window.held && 'Got it'">Basket</p>`,
    );
    $('#a').dragTo($('#b'));
    $('#b').should.have.text('Got it');
  });

  it('drags and drops natively', () => {
    context.show(`<p id=a draggable=true ondragstart="event.dataTransfer.setData('text', 'milk')">Milk</p>
      <p id=b style="margin-top:200px" ondragover="return false" ondrop="this.textContent = event.dataTransfer.getData('text'); return false">Basket</p><p id=c>Wall</p>`);
    $('#a').dragTo($('#b'));
    $('#b').should.have.text('milk');
    failureOf(() => $('#a').now.dragTo($('#c'))).should.contain(
      'its destination did not accept the drop',
    );
  });

  it('gives the tab that an action opened, as the same user', () => {
    const inner = address('<h1>Help</h1><button onclick="window.close()">Close</button>', {
      delay: 200,
    });
    context.show(
      `<a target=_blank href="${inner}">a</a><button onclick="window.open('${inner}', '', 'width=300')">b</button><script>document.cookie = 'who=ann'</script>`,
    );
    const tab = browser.popup(() => $('a').click());
    tab.$('h1').now.should.have.text('Help');
    tab.evaluate(() => document.cookie).should.contain('who=ann');
    tab.close();
    const popup = browser.popup(() => $('button').click());
    popup.$('button').click();
    wait.until(() => failureOf(() => popup.title).includes('the tab was closed'));
    $('a').should.be.visible;
  });

  it('clicks and types once in a window that is kept for its first page', () => {
    const counter = address('<button onclick="this.innerText++">0</button><input>');
    context.show(`<button onclick="window.open('${counter}')">Open</button>`);
    const popup = browser.popup(() => $('button').click());
    context.js(
      `void document.body.append(Object.assign(document.createElement('iframe'), { src: '${counter}' }))`,
    );
    for (const find of [
      (selector) => popup.$(selector),
      (selector) => $('iframe').frame()(selector),
    ]) {
      find('button').click().should.have.text('1');
      find('input').type('ab').should.have.value('ab');
    }
    popup.close();
  });

  it('accepts and records dialogs, unless given another answer', () => {
    const { browser, $, show, js } = context.newContext();
    show(
      `<script>alert('loading'); answers = []</script><button onclick="answers.push(confirm('Sure?'), prompt('Name?', 'Ann'))">x</button>`,
    );
    $('button').click();
    browser.answerDialog(false);
    browser.answerDialog('Bob');
    $('button').click();
    js('answers').should.eql([true, 'Ann', false, 'Bob']);
    browser.dialogs
      .map(({ type, message, accepted }) => `${type} ${message} ${accepted}`)
      .should.eql([
        'alert loading true',
        'confirm Sure? true',
        'prompt Name? true',
        'confirm Sure? false',
        'prompt Name? true',
      ]);
  });
});
