import { dropDown } from '../fixtures/drop-down';
import { failureOf } from '../fixtures/pages';

feature('select in a widget', (context, browser, $) => {
  const fruit = $({ field: 'Fruit' });
  const kinds = {
    'an ARIA combobox': [{}, 'Grape'],
    'one that stands in for a select': [{ native: true }, 'Grape'],
    'one that does so with no ARIA': [{ native: true, aria: false }, 'Grape'],
    'one that never says it is open': [{ misreports: true }, 'Grape'],
    'one that must be searched': [{ searches: true, count: 5000 }, 'Kind 4321'],
    'one that must be scrolled': [{ count: 100 }, 'Kind 77'],
  };
  for (const [name, [options, choice]] of Object.entries(kinds)) {
    it(`chooses in ${name}`, () => {
      context.show(dropDown(options));
      fruit.should.be.visible;
      fruit.select('Grapefruit').select(choice).select(choice);
      context.js('chosen').should.eql([choice]);
      fruit.should.have.value(options.native ? choice.toLowerCase() : choice);
      $('#list').should.not.be.present;
    });
  }

  const multiples = {
    'marks them': {},
    'leaves them out of its list': { searches: true, hidesChosen: true },
    'stands in for a select': { native: true },
  };
  for (const [name, options] of Object.entries(multiples)) {
    it(`leaves exactly the given choices in one that ${name}`, () => {
      context.show(dropDown({ multiple: true, ...options }));
      for (const choices of [['Grape', 'Grapefruit'], ['Apple', 'Grape'], []]) {
        fruit.select(choices);
        context.js('chosen').should.have.members(choices);
        $('#list').should.not.be.present;
      }
    });
  }

  it('replaces the choice in one that does not say that it takes several', () => {
    context.show(dropDown({ multiple: true, saysMultiple: false }));
    fruit.select('Grape');
    context.js('chosen').should.eql(['Grape']);
  });

  it('adds an option that is checked to a choice of several', () => {
    context.show(dropDown({ multiple: true }));
    fruit.click();
    $({ option: 'Grape' }).check();
    context.js('chosen').should.eql(['Apple', 'Grape']);
  });

  it('chooses by value, by RegExp, by the option and with fill', () => {
    context.show(dropDown({ native: true }));
    for (const [choose, chosen] of [
      [() => fruit.select('grape'), 'Grape'],
      [() => fruit.select(/fruit$/), 'Grapefruit'],
      [() => $({ option: 'Apple' }).check(), 'Apple'],
      [() => $('[name=fruit]').fill('Grape'), 'Grape'],
    ]) {
      choose();
      context.js('chosen').should.eql([chosen]);
    }
  });

  it('chooses in a list that is always open', () => {
    context.show(`<ul role=listbox aria-label=Fruit onclick="for (const row of children) row.ariaSelected = row === event.target">
      <li role=option aria-selected=true>Apple<li role=option>Grape</ul>`);
    fruit.select('Grape').should.have.value('Grape');
    $({ option: 'Grape' }).should.be.checked;
  });

  it("chooses among an input's suggestions", () => {
    context.show(
      '<input aria-label=Fruit list=l><datalist id=l><option value=Apple><option value=Grape></datalist>',
    );
    fruit.select(/^Gr/).should.have.value('Grape');
    failureOf(() => fruit.now.select('Plum')).should.contain('it had no option "Plum"');
  });

  it('returns after the page that a choice leads to', () => {
    context.show(
      `${dropDown()}<script>addEventListener('click', ({ target }) => target.role === 'option' && location.assign('/next?delay=100'), true)</script>`,
    );
    fruit.select('Grape');
    $('h1').now.should.have.text('/next');
  });

  const refusals = [
    [{ ignores: true }, 'Grape', '"Grape" was clicked, but it showed "Apple"'],
    [{ ignores: true, searches: true }, 'Grape', '"Grape" was clicked, but it showed "Apple"'],
    [{ errs: true }, 'Grape', '"Grape" was clicked, but it showed "Grape fruit"'],
    [{ saysMultiple: false, count: 1 }, ['Grape', 'Kind 0'], 'it did not keep "Grape"'],
    [{}, 'Lime', 'the option "Lime" was disabled'],
    [
      {},
      'Plum',
      'it had no option "Plum" after 3 s.\n  Options:\n    <div role="option">Apple</div>',
    ],
    [{}, ['Apple', 'Grape'], 'it takes one option, not 2'],
  ];
  for (const [options, choice, reason] of refusals) {
    it(`says that ${reason.split('\n')[0]}, given ${JSON.stringify(options)}`, () => {
      context.show(dropDown(options));
      failureOf(() => fruit.select(choice)).should.contain(reason);
    });
  }

  it('gives up within the wait on an option that always dodges the click', () => {
    context.show(`${dropDown()}<script>addEventListener('pointermove', ({ target }) => {
      if (target.role !== 'option') return;
      target.style.pointerEvents = 'none';
      setTimeout(() => (target.style.pointerEvents = ''), 1200);
    })</script>`);
    failureOf(() => fruit.select('Grape')).should.contain('after 3 s');
  });

  it('does not take another field for the widget of a hidden select', () => {
    context.show(
      `<label for=h>Size</label><select id=h hidden><option>Apple<option>Grape</select><div>${dropDown().replace('<script>', '<script>document.currentScript.parentNode.id = "box";').replaceAll('document.body', 'box')}</div>`,
    );
    failureOf(() => $({ field: 'Size' }).now.select('Grape')).should.contain('it was hidden');
    failureOf(() => $('#name').find({ xpath: '..' }).find('span').now.select('x')).should.contain(
      'is not a <select> or another drop-down',
    );
  });

  /** A list that marks nothing unless `onPick` has it so. */
  const picker = (
    shown,
    onPick,
  ) => `<div id=box><button role=combobox aria-label=City aria-expanded=false aria-controls=list id=opener>${shown}</button>
    <ul role=listbox id=list hidden><li role=option id=lima data-value=PE-1>Lima<li role=option>Oslo</ul><input type=hidden id=stored></div><p id=out></p><script>
    const face = document.getElementById('opener');
    face.onclick = () => (face.ariaExpanded = !(list.hidden = !list.hidden));
    onkeydown = () => (face.ariaExpanded = !(list.hidden = true));
    list.onclick = () => { face.ariaExpanded = !(list.hidden = true); ${onPick} }</script>`;
  const city = $({ field: 'City' }).waiting(400);

  for (const [name, [shown, onPick]] of Object.entries({
    'a placeholder that lists it': ['Oslo, Lima, Rome…', ''],
    'a placeholder that stresses it': ['Try <b>Lima</b> or another', ''],
    'examples, one of them under the keys': ['Oslo, Lima', 'lima.ariaSelected = true'],
    'a refusal that names it': ['Choose', `face.textContent = 'Lima is full'`],
    'a refusal that stresses it': ['Choose', `face.innerHTML = '<b>Lima</b> ist ausgebucht'`],
    'a refusal beside a marked row': [
      'Choose',
      `lima.ariaSelected = true; face.textContent = 'Lima is not available'`,
    ],
    'an alert that names it': ['Choose', `face.innerHTML += '<div role=alert>Lima</div>'`],
    'another value in its hidden input': [
      'Choose',
      `stored.value = 'IT-1'; face.textContent = 'Rome'`,
    ],
    'a crash': ['Choose', `box.textContent = 'Something went wrong'`],
  })) {
    it(`sees no choice in ${name}`, () => {
      context.show(picker(shown, onPick));
      failureOf(() => city.select('Lima')).should.contain('"Lima" was clicked, but it');
    });
  }

  for (const [name, [shown, onPick]] of Object.entries({
    'its name, which it showed before': ['Lima', ''],
    'its name with a code': ['Choose', `face.textContent = 'Lima (LIM)'`],
    'its name with its country': ['Choose', `face.textContent = 'Lima, Peru'`],
    "its name after the field's": ['Choose', `face.textContent = 'City: Lima'`],
    'its name in words that were there': [
      'Fly to <b>Oslo</b>',
      `face.innerHTML = 'Fly to <b>Lima</b>'`,
    ],
    'other words, and its value in a hidden input': [
      'Choose',
      `stored.value = 'PE-1'; face.textContent = 'Peru'`,
    ],
    'other words, and a mark when the list is opened again': [
      'Choose',
      `face.textContent = 'Bound for Lima'; face.addEventListener('click', () => (lima.ariaSelected = true))`,
    ],
    'its name in place of the widget': ['Choose', `box.textContent = 'Lima'`],
    'a new address': ['Choose', `box.remove(); history.pushState(0, '', '/lima')`],
  })) {
    it(`sees the choice in ${name}`, () => {
      context.show(picker(shown, `out.textContent = 'picked'; ${onPick}`));
      city.select('Lima');
      $('#out').should.have.text('picked');
      $('#list').should.not.be.visible;
    });
  }

  it('sees no choice in the text that it has typed to search', () => {
    context.show(`<input id=box role=combobox aria-label=City aria-expanded=false aria-controls=list
      oninput="this.ariaExpanded = !(nextSibling.hidden = false)"><ul role=listbox id=list hidden
      onclick="box.ariaExpanded = !(hidden = true)"><li role=option>Lima</ul>`);
    failureOf(() => city.select('Lima')).should.contain('"Lima" was clicked, but it showed "Lim"');
  });
});
