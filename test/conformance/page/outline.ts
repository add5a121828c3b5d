import { dropDown } from '../fixtures/drop-down';
import { address, failureOf } from '../fixtures/pages';

const unindented = (text) => text.replace(/^\n/, '').replace(/^ {6}/gm, '');

feature('The outline', (context, browser, $) => {
  /** The query that a line starts with. */
  const queryOf = (line) =>
    new Function('$', `return ${line.replace(/ = (['"•].*)$| \([^()]*\)$/, '')}`)($);

  it('offers no icon of a font, no words for screen readers, and no bare position for a row with words', () => {
    const aloud =
      'position: absolute; width: 1px; height: 1px; overflow: hidden; clip: rect(0 0 0 0)';
    const rows = ['Rome', 'Oslo'].map(
      (city, index) =>
        `<li><input type=checkbox aria-label=Pick><span style="${aloud}">Row ${index}x</span><a href=#>${city}</a>`,
    );
    const nodes = ['Width', 'Height'].map(
      (name) =>
        `<div class=tree-node><span class=tree-checkbox style="cursor: pointer; padding: 6px; border: solid"></span><span>${name}</span></div>`,
    );
    context.show(`<style>.icon::before { content: '\\e801' }</style><button><i class=icon></i></button>
      <ul>${rows.join('')}</ul><div>${nodes.join('')}</div>`);
    const outline = browser.outline();
    outline.should.not.match(/\p{Co}|Row \dx|\.at\(/u);
    for (const text of ['Rome', 'Oslo', 'Width', 'Height'])
      outline.should.contain(`{ text: '${text}' }`);
    for (const line of outline.split('\n')) queryOf(line.trim()).should.have.count(1);
  });

  it('lists a custom element that is a button once, as that', () => {
    context.show(`<tool-button></tool-button><script>customElements.define('tool-button', class extends HTMLElement {
      static formAssociated = true;
      value = '';
      connectedCallback() { this.attachShadow({ mode: 'open' }).innerHTML = '<button>Run</button>'; }
    })</script>`);
    browser.outline().should.equal("$({ button: 'Run' })");
  });

  it('lists regions, headings and what can be used, with values and states', () => {
    context.show(`<nav aria-label=Site><a href=/ aria-current=page>Home</a><a href=/ hidden>Old</a></nav>
      <main><h1>Order "7"</h1><p>Prose is left out.</p><p role=alert>Card declined</p>
      <form><label>Name * <input value="It's me"></label><label>Password <input type=password value=hunter2></label>
        <label>Size <select><option>S<option selected>M</select></label><textarea placeholder=Note>a\nb</textarea>
        <fieldset><legend>Post</legend><label><input type=checkbox checked style="display: none"> Fast</label></fieldset>
        <input type=hidden name=token value=abc><button disabled>Pay</button><button aria-label=Close>×</button></form>
      <span style="cursor: pointer"><b>More</b></span><section style="visibility: hidden"><button>No</button></section></main>`);
    browser.outline().should.equal(
      unindented(`
      $({ role: 'navigation', name: 'Site' })
        $({ link: 'Home' }) (current)
      $({ role: 'main' })
        $({ role: 'heading', name: 'Order "7"' })
        $({ role: 'alert' }) = 'Card declined'
        $({ role: 'form' })
          $({ field: 'Name' }) = "It's me"
          $({ field: 'Password' }) = ••••••
          $({ field: 'Size' }) = 'M' (options: S, M)
          $({ field: 'Note' }) = 'a\\nb'
          $({ role: 'group', name: 'Post' })
            $({ field: 'Fast' }) (checked)
          $({ button: 'Pay' }) (disabled)
          $({ button: 'Close' })
        $({ text: 'More' })`),
    );
    $('fieldset')
      .outline()
      .should.equal("$({ role: 'group', name: 'Post' })\n  $({ field: 'Fast' }) (checked)");
    failureOf(() => $('aside').now.outline()).should.contain(
      'Could not outline "aside": no such element',
    );
  });

  it('tells namesakes apart, by no generated id or class, and each line finds its own element', () => {
    context.show(`<table aria-label=Open><tr><td>Milk<td><button n=1>Edit</button><tr><td>Milk 2<td><button n=2>Edit</button></table>
      <table aria-label=Done><tr><td>Milk<td><button n=3>Edit</button></table>
      <div class=card><b>Tea</b> <a n=4 href=#>Buy</a></div><div class=card><b>Jam</b> <a n=5 href=#>Buy</a></div>
      <button n=6 data-testid=first>Go</button><button n=7 id=mui-12 class="css-kqzxfw sc-bdVaJa">Go</button>
      <input n=8 id=":r1:" name=city><input n=9 id=ember42 class="Field_box__aBcde">
      <x-a></x-a><iframe title=Pay src="${address('<button n=11>Go</button>')}"></iframe>
      <script>document.querySelector('x-a').attachShadow({ mode: 'open' }).innerHTML = '<button n=10>Deep</button>'</script>`);
    const lines = browser
      .outline()
      .split('\n')
      .map((line) => line.trim());
    lines.join('\n').should.not.match(/mui|css-|sc-|:r1|ember|Field_/);
    lines.should.include.members([
      "$({ role: 'row' }).filter({ text: 'Milk 2' }).find({ button: 'Edit' })",
      "$({ role: 'table', name: 'Done' }).find({ button: 'Edit' })",
      "$('.card').filter({ text: 'Jam' }).find({ link: 'Buy' })",
      "$({ testId: 'first' })",
      `$('iframe[title="Pay"]').frame()({ button: 'Go' })`,
    ]);
    for (const line of lines) queryOf(line).should.have.count(1);
    lines
      .flatMap((line) => queryOf(line).attr('n') ?? [])
      .join()
      .should.equal('1,2,3,4,5,6,7,8,9,10,11');
  });

  it('leaves out what is behind a modal dialog, and lists a widget once', () => {
    context.show(
      `<button>Save</button><dialog aria-label=Edit><button>Save</button></dialog>${dropDown({})}`,
    );
    browser
      .outline()
      .split('\n')
      .filter((line) => line.includes('field'))
      .should.have.length(1);
    context.js('document.querySelector("dialog").showModal()');
    browser
      .outline()
      .should.equal(
        "$({ role: 'dialog', name: 'Edit' })\n  $({ role: 'dialog', name: 'Edit' }).find({ button: 'Save' })",
      );
  });

  it('cuts a long list with a count, on 20,000 elements', () => {
    context.show(`<h1>Stock</h1><table></table><button>Last</button><script>document.querySelector('table').innerHTML = Array.from({ length: 2250 }, (_, n) =>
      '<tr><td><a href=#>Item ' + n + '</a><td><input type=checkbox aria-label=Sold><td><button><i></i><span>Remove</span></button>').join('')</script>`);
    $('*').should.have.count({ above: 20_000 });
    browser
      .outline()
      .split('\n')
      .slice(-3)
      .should.eql([
        "  $({ role: 'row' }).filter({ has: { text: 'Item 9' } }).find({ button: 'Remove' })",
        '  … and 2240 more',
        "$({ button: 'Last' })",
      ]);
  });
});
