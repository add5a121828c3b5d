import { failureOf } from '../fixtures/pages';

/** Its face never changes. It lists what is ticked beside itself, once it closes. */
const labels = ({
  ticked = [],
  tick = 'target',
} = {}) => `<div><div id=box role=combobox tabindex=0 aria-label=Tags aria-controls=menu aria-expanded=false><b>Labels</b>
  <div id=menu role=listbox hidden>${['bug', 'idea', 'task'].map((name) => `<div class="${ticked.includes(name) ? 'on' : ''}">${name}</div>`).join('')}</div></div>
  <div id=out></div></div><script>
  const show = (open) => {
    menu.hidden = !open; box.ariaExpanded = open;
    if (!open) out.innerHTML = [...menu.querySelectorAll('.on')].map((one) => '<a>' + one.textContent + '</a>').join(' ');
  };
  onclick = ({ target }) => (target.parentNode === menu ? ${tick}?.classList.toggle('on') : show(menu.hidden));
  onkeydown = ({ key }) => key === 'Escape' && show(false);
  show(false)</script>`;

/** A text box with no role, which offers pages as one types. */
const lookUp = (
  list,
  row,
  onPick,
) => `<label>Page <input id=q></label><div id=menu ${list} hidden></div><p id=out></p><script>
  q.oninput = () => { menu.innerHTML = ['Budget', 'Buses'].filter((name) => q.value && name.startsWith(q.value)).map((name) => '<div ${row}>' + name + '</div>').join(''); menu.hidden = !menu.innerHTML };
  menu.onclick = ({ target }) => { ${onPick}; menu.hidden = true }</script>`;

feature('select in a picker', (context, browser, $) => {
  const tags = $({ field: 'Tags' });

  for (const [ticked, choice] of [
    [[], 'bug'],
    [['bug'], 'bug'],
    [['idea'], ['bug', 'task']],
  ]) {
    it(`that shows its choices beside itself goes from [${ticked}] to [${choice}]`, () => {
      context.show(labels({ ticked }));
      tags.select(choice);
      $('#out a').now.should.have.texts([choice].flat());
    });
  }

  it('that shows its choices beside itself fails if it takes none, or another', () => {
    for (const tick of ['undefined', 'target.nextSibling']) {
      context.show(labels({ tick }));
      failureOf(() => tags.waiting(300).select('bug')).should.contain(
        '"bug" was clicked, but it showed "Labels"',
      );
    }
  });

  it('takes no choice of another field for one beside itself', () => {
    context.show(
      labels().replace('<div id=out></div>', '<div><p id=out></p><input role=combobox></div>'),
    );
    failureOf(() => tags.waiting(300).select('bug')).should.contain('"bug" was clicked, but');
  });

  it('with no role picks from the list that typing brings up', () => {
    context.show(
      lookUp('role=listbox', 'role=option', `out.append(target.textContent); q.value = ''`),
    );
    $({ field: 'Page' }).select('Budget');
    $('#out').now.should.have.text('Budget');
    context.show(
      lookUp('style="position:absolute"', '', 'q.value = document.title = target.textContent'),
    );
    $({ field: 'Page' }).select('Buses');
    browser.now.should.have.title('Buses');
  });

  it('with no role fails where the click does nothing, or the page only lists results', () => {
    const page = $({ field: 'Page' }).waiting(300);
    context.show(lookUp('role=listbox', 'role=option', ''));
    failureOf(() => page.select('Budget')).should.contain('"Budget" was clicked, but');
    context.show(lookUp('', '', 'document.title = "clicked"'));
    failureOf(() => page.select('Budget')).should.contain('typing brought up no options');
    browser.now.should.have.title('');
  });

  it('opens a widget that its own choice covers', () => {
    context.show(`<div id=box style="position:relative;display:flex;width:120px;border:1px solid">
      <span style="position:absolute;inset:0"><input role=combobox aria-controls=list aria-label=Size readonly style="width:100%;opacity:0"></span>
      <span id=out style="position:relative;flex:1;line-height:30px">Small</span></div>
      <div id=list role=listbox hidden><div role=option><b>Small</b></div><div role=option>🐘 Large<div>For two</div></div></div>
      <script>box.onmousedown = () => (list.hidden = !list.hidden); list.onclick = () => { out.textContent = 'Large'; list.hidden = true }</script>`);
    $({ field: 'Size' }).select('Large');
    $('#out').now.should.have.text('Large');
  });

  it('knows an option without its icon or its description, unless that leaves two alike', () => {
    context.show(`<select><option>None<option value=p>🇵🇪 Peru<option value=n>New York<option>🟥 Team<option>🟦 Team</select>
      <script>document.querySelector('select').insertAdjacentHTML('beforeend', '<option value=l></option>');
      document.querySelector('[value=l]').append(Object.assign(document.createElement('span'), { textContent: 'Large' }), Object.assign(document.createElement('small'), { textContent: ' For two' }))</script>`);
    $('select').select('Peru').now.should.have.value('p');
    $('select').select('Large').now.should.have.value('l');
    failureOf(() => $('select').now.select('New')).should.contain('it had no option "New"');
    failureOf(() => $('select').now.select('Team')).should.contain('several options had that name');
  });
});
