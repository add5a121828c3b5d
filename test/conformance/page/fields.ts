import { failureOf } from '../fixtures/pages';

const define = (body) =>
  `<script>customElements.define('x-field', class extends HTMLElement { static formAssociated = true; ${body} })</script>`;

feature('Fields of every build', (context, browser, $) => {
  it('are found by role, and by the list that they open', () => {
    const roles = [
      'combobox',
      'textbox',
      'searchbox',
      'spinbutton',
      'slider',
      'switch',
      'checkbox',
      'radio',
      'listbox',
    ];
    context.show(`${roles.map((role) => `<div role=${role} aria-label=Size>x</div>`).join('')}
      <span id=l>Size</span><button id=b aria-haspopup=listbox aria-labelledby="l b">Large</button>
      <label for=d>Size</label><div id=d role=combobox>x</div><button aria-label=Size>x</button>`);
    $({ field: 'Size' }).should.have.count(roles.length + 2);
  });

  it('are filled inside a custom element whose label is outside it', () => {
    context.show(`<label for=f>City</label><x-field id=f></x-field>
      ${define(`connectedCallback() { this.attachShadow({ mode: 'open' }).innerHTML = '<input value=old>' }`)}`);
    $({ field: 'City' }).should.have.count(1);
    $({ field: 'City' }).fill('Lima').should.have.value('Lima');
    $('x-field').should.have.value('Lima');
  });

  it('are filled in a closed custom element, which says its own value', () => {
    context.show(
      `<label>City <x-field></x-field></label>${define(`
      #root = Object.assign(this.attachShadow({ mode: 'closed', delegatesFocus: true }), { innerHTML: '<input value=old>' });
      get value() { return this.#root.firstChild.value }`)}`,
    );
    $({ field: 'City' }).fill('Lima').value.should.equal('Lima');
  });

  const toggles = {
    'a custom element with no ARIA': `<label for=f>Agree</label><x-field id=f>☐</x-field>${define('checked = false; connectedCallback() { this.onclick = () => (this.checked = !this.checked) }')}`,
    'a switch that omits its state while off': `<button role=switch onclick="this.ariaChecked = this.ariaChecked ? null : 'true'">Agree</button>`,
    'a speck in a drawn box': `<div style="width:40px;height:20px" onclick="if (event.target === this) this.firstChild.click()"><input type=checkbox aria-label=Agree style="width:0;height:0;margin:0;appearance:none"></div>`,
  };
  for (const [name, html] of Object.entries(toggles)) {
    it(`are checked as ${name}`, () => {
      context.show(html);
      $({ field: 'Agree' }).check().should.be.checked;
      $({ field: 'Agree' }).uncheck().should.not.be.checked;
    });
  }

  it('are filled in an editor whose input is invisible', () => {
    context.show(`<div style="position:relative;height:90px"><textarea aria-label=Code style="position:absolute;width:1px;height:1px;opacity:0"></textarea>
      <pre id=view style="position:relative;margin:0;height:100%">old</pre></div><script>
      const input = document.querySelector('textarea');
      let isAll = false;
      input.onkeydown = (event) => { if (event.key.length > 1) return; isAll ||= event.key === 'a' && (event.ctrlKey || event.metaKey) };
      input.oninput = () => { view.textContent = (isAll ? '' : view.textContent) + input.value; input.value = ''; isAll = false };</script>`);
    $({ field: 'Code' }).should.be.visible;
    $({ field: 'Code' }).fill('new (').type('x').should.have.value('new (x');
    $('#view').should.have.text('new (x');
  });

  it('are filled in the editor that stands in for a textarea', () => {
    context.show(
      `<label for=t>Body</label><textarea id=t hidden></textarea><div><p contenteditable oninput="t.value = innerText">old</p></div>`,
    );
    $({ field: 'Body' }).fill('new').type('er').value.should.equal('newer');
  });

  it('are not a group, where an input in it has the name too', () => {
    context.show(
      '<fieldset><legend>Phone</legend><input size=2 aria-label=Area><input id=a size=6 aria-label=Phone></fieldset>',
    );
    $({ field: 'Phone' }).fill('123').attr('id').should.equal('a');
  });

  it('are a group, where the input with its name only carries its value', () => {
    context.show(`<label id=l for=v>Time</label><div role=group aria-labelledby=l><input size=2><input size=2>
      <input id=v aria-hidden=true tabindex=-1 style="width:1px;opacity:0"></div>`);
    $({ field: 'Time' }).fill('12:30');
    $('input')[1].value.should.equal('30');
  });

  it('are not filled where they are a trap for robots, or folded away', () => {
    context.show(`<form><div>Leave this <input id=trap tabindex=-1 style="width:0;height:0;border:0;padding:0"></div>
      <section>More<div style="height:0;overflow:hidden"><input id=folded></div></section></form>`);
    for (const id of ['#trap', '#folded'])
      failureOf(() => $(id).now.fill('x')).should.contain('it was hidden');
  });
});
