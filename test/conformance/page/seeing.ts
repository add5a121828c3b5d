import { failureOf } from '../fixtures/pages';

feature('What a person sees', (context, browser, $) => {
  describe('inside a component', () => {
    const component = (inner, slotted) =>
      `<x-box><template shadowrootmode=open>${inner}</template>${slotted}</x-box>`;
    const SLOTTED = '<button>Yes</button><p><label>Why <input></label></p><i slot=foot>Foot</i>';
    const DIALOG = '<div role=dialog><slot></slot></div><slot name=foot></slot>';

    for (const [name, html] of Object.entries({
      'a slot': component(DIALOG, SLOTTED),
      'a slot in a slot': component(component(DIALOG, '<slot></slot>'), SLOTTED),
    })) {
      it(`is what comes through ${name}`, () => {
        context.show(`${html}<button>Outside</button>`);
        const dialog = $({ role: 'dialog' });
        for (const selector of [
          { button: 'Yes' },
          { role: 'button' },
          { field: 'Why' },
          { text: 'Yes' },
          'button',
          'p input',
        ])
          dialog.find(selector).should.have.count(1);
        dialog.filter({ has: 'input' }).should.be.present;
        $('[role=dialog] button').should.have.count(1);
        dialog.find('i').should.not.be.present;
      });
    }

    it('is found as a child, and by XPath', () => {
      context.show(component(DIALOG, SLOTTED));
      $('[role=dialog]').find('> p').should.have.count(1);
      $('[role=dialog]').find('> label').should.not.be.present;
      $('[role=dialog]').find({ xpath: '//button' }).should.have.text('Yes');
    });
  });

  describe('of the order of texts', () => {
    const at = (...styles) =>
      styles.map((style, index) => `<p style="margin:0;${style}">${index}</p>`).join('');
    const row = (index, text) => `<div role=row aria-rowindex=${index}><p>${text}</p></div>`;
    for (const [name, [html, order]] of Object.entries({
      'rows that are put in place': [
        at(...[0, 60, 30].map((y) => `position:absolute;transform:translateY(${y}px)`)),
        '021',
      ],
      'rows that have changed places': [
        at('height:20px;translate:0 20px', 'height:20px;translate:0 -20px', ''),
        '102',
      ],
      'a reversed column': [
        `<div style="display:flex;flex-direction:column-reverse">${at('', '', '')}</div>`,
        '210',
      ],
      'the property order': [`<div style="display:flex">${at('order:1', '', '')}</div>`, '120'],
      'places in a grid': [
        `<div style="display:grid">${at('grid-row:2', 'grid-row:3', 'grid-row:1')}</div>`,
        '201',
      ],
      'frozen columns': [
        `<div role=grid style="display:flex"><div>${row(1, 0)}${row(2, 2)}</div><div>${row(1, 1)}${row(2, 3)}</div></div>`,
        '0123',
      ],
      'columns of text': [`<div style="columns:2">${at('', '', '', '')}</div>`, '0123'],
      'writing from the right': [
        `<div dir=rtl style="display:flex">${at('', '', '')}</div>`,
        '012',
      ],
      'a toast': [at('margin-top:99px', 'position:fixed;top:0;transform:scale(1)'), '01'],
    })) {
      it(`is ${order} for ${name}`, () => {
        context.show(html);
        $('p').should.have.texts([...order]);
        $('p').texts.should.eql([...order]);
      });
    }
  });

  it('is past characters with no width, unless the test is about them', () => {
    context.show(
      '<button>Re\u00admove \u2068Ann\u2069\u200b</button><label>\u200eSum <input value="\u200f12"></label><p>👩‍💻</p>',
    );
    $({ button: 'Remove Ann' }).should.have.text(/^Remove Ann$/);
    $({ field: 'Sum' }).should.have.value('12');
    $('button').texts.should.eql(['Remove Ann']);
    failureOf(() => $('body').now.should.not.contain.text('move Ann')).should.contain(
      'its text was',
    );
    $('button')
      .should.have.text('Remove \u200fAnn')
      .and.contain.text(/\u2068Ann/);
    $('label').should.not.contain.text('\u200b');
    $('p').should.not.have.text('👩💻');
  });

  for (const hiding of ['hidden=until-found', 'style=content-visibility:hidden']) {
    it(`is nothing of what ${hiding} hides`, () => {
      context.show(`<style>div { padding: 9px }</style><main>Ask <div ${hiding}>Told <a href=#>More</a>
        <b style=display:contents>Less</b></div> <span ${hiding}>me</span></main>`);
      for (const selector of ['div', 'a', 'b', { text: /Told/ }]) $(selector).should.not.be.visible;
      $('main').should.have.text('Ask me');
    });
  }

  for (const [name, [box, place, used]] of Object.entries({
    'above a scroller': ['', 'top:-900px', 'near'],
    'left of a scroller': ['', 'left:-900px', 'near'],
    'right of a scroller that starts there': ['direction:rtl', 'right:-900px', 'near'],
    'below a scroller that starts there': [
      'display:flex;flex-direction:column-reverse',
      'bottom:-900px',
      'near',
    ],
    'far down a scroller': ['', 'top:900px', 'far'],
    'far up a scroller that starts below': [
      'display:flex;flex-direction:column-reverse',
      'top:-900px',
      'far',
    ],
  })) {
    it(`is the ${used} field, with one ${name}`, () => {
      context.show(`<div style="position:relative;overflow:auto;height:99px;${box}">
        <input id=far style="position:absolute;${place}"><input id=near></div>`);
      $('input').attr('id').should.equal(used);
    });
  }

  describe('of an editor that draws some of its lines', () => {
    const LINES = Array.from({ length: 99 }, (_, index) => `line ${index}`);
    const editor = (
      onCopy,
    ) => `<input><div contenteditable id=code style="white-space:pre;height:99px;overflow:auto">${LINES.slice(
      0,
      9,
    )
      .map((line) => `<div>${line}</div>`)
      .join('')}<div contenteditable=false style="height:1800px"></div></div>
      <script>code.oncopy = (event) => { ${onCopy} }</script>`;

    it('is not all of its value', () => {
      context.show(
        editor(
          `event.clipboardData.setData('text/plain', ${JSON.stringify(LINES.join('\n'))}); return false`,
        ),
      );
      $('input').focus();
      $('#code').should.have.value(LINES.join('\n')).and.not.contain.value('line 99');
      $('#code').value.should.equal(LINES.join('\n'));
      failureOf(() => $('#code').now.should.not.contain.value('line 98')).should.contain(
        'its value was',
      );
      $('input').should.be.focused;
    });

    for (const [name, onCopy] of Object.entries({
      nothing: '',
      'one line': `event.clipboardData.setData('text/plain', 'line 0'); return false`,
    })) {
      it(`proves no denial, where it copies ${name}`, () => {
        context.show(editor(onCopy));
        $('#code').should.contain.value('line 3');
        for (const look of [
          (code) => code.should.not.contain.value('line 98'),
          (code) => code.value,
        ])
          failureOf(() => look($('#code').now)).should.contain('it draws only part of its text');
      });
    }
  });

  it('of a label or a component is as enabled as its control', () => {
    context.show(`<label>Name <input disabled></label><x-button disabled>Pay</x-button>
      <x-field><template shadowrootmode=open><input disabled></template></x-field>`);
    for (const selector of ['label', 'x-button', 'x-field']) $(selector).should.be.disabled;
  });
});
