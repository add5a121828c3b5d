import { gap } from '../fixtures/pages';

const FORM = `<label>Name <input></label><label><input type=checkbox> Agree</label>
  <select aria-label=Size><option>S<option>M</select><p style="margin-top:2000px"><a href="/done">Finish</a></p>`;

const BROKEN_BUILT_INS = `<script>
  const broken = () => { throw new Error('replaced') };
  for (const [owner, names] of [
    [window, 'setTimeout requestAnimationFrame getComputedStyle MutationObserver Promise Map Set Event addEventListener'],
    [JSON, 'parse stringify'], [Array, 'from'], [Array.prototype, 'map filter find includes'], [Date, 'now'],
    [Document.prototype, 'querySelectorAll elementFromPoint execCommand'], [HTMLElement.prototype, 'focus click'],
    [Element.prototype, 'querySelectorAll getBoundingClientRect scrollIntoView matches'],
  ]) for (const name of names.split(' ')) owner[name] = broken;
  Object.prototype.toJSON = Object.prototype.then = broken;
  window.specford = 1;</script>`;

feature('Hostile pages', (context, browser, $) => {
  const policy = (value) => ({ headers: { 'content-security-policy': value } });
  const pages = {
    'a strict content security policy': [
      FORM,
      policy("default-src 'none'; require-trusted-types-for 'script'"),
    ],
    'replaced built-ins': [BROKEN_BUILT_INS + FORM],
    'elements named like globals': [
      `<img name=querySelectorAll><img name=body><img name=activeElement><p id=specford></p><p id=Node></p>${FORM}`,
    ],
    'a form whose controls hide its properties': [
      `<form>${['parentNode', 'firstChild', 'shadowRoot', 'matches', 'getAttribute', 'hasAttribute', 'nodeType', 'localName', 'assignedSlot', 'scrollHeight'].map((name) => `<input type=hidden name=${name}>`).join('')}${FORM}</form>`,
    ],
  };
  for (const [name, [html, options]] of Object.entries(pages)) {
    it(`works on a page with ${name}`, function () {
      context.show(html, options);
      if (html.includes('name=body'))
        gap(this, 'webkit', () => $('a').should.not.be.present, 'hides document.');
      $({ field: 'Name' }).fill('Ann').type('e').should.have.value('Anne');
      $({ role: 'checkbox', name: 'Agree' }).check().should.be.checked;
      $({ field: 'Size' }).select('M').should.have.value('M');
      $({ text: 'Finish' }).click();
      $('h1').now.should.have.text('/done');
    });
  }

  it('evaluates under a strict content security policy', () => {
    context.show('<title>Strict</title>', policy("default-src 'none'"));
    browser.evaluate(() => document.title).should.equal('Strict');
  });
});
