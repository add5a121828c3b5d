import { failureOf, logging } from '../fixtures/pages';

const PANE = 'position:absolute;inset:0;width:100%;height:100%;margin:0';
const box = (html) => `<div style="position:relative;width:120px">${html}</div>${logging('click')}`;

feature('Reaching', (context, browser, $) => {
  for (const [name, html] of Object.entries({
    'they label': `<input id=c type=checkbox aria-labelledby=l style="${PANE};opacity:0"><b id=l>More</b> ▾`,
    'has their name': `<h3>More</h3><p>and less</p><a id=c href=# aria-label=More style="${PANE}"></a>`,
    'has no other words': `<span>More</span><input id=c type=checkbox style="${PANE};opacity:0">`,
  })) {
    it(`clicks words through a see-through control that ${name}`, () => {
      context.show(box(html));
      $({ text: 'More' }).click();
      context.js('log').should.eql(['click:c']);
    });
  }

  it('takes any other see-through thing for a cover', () => {
    for (const html of [
      `<b>More</b><div style="${PANE};opacity:0"></div>`,
      `<b>More</b><button aria-label=Close style="${PANE};opacity:0"></button>`,
      `<label for=c><a href=#>More</a></label><input id=c type=checkbox style="${PANE};opacity:0">`,
    ]) {
      context.show(box(html));
      failureOf(() => $({ text: 'More' }).now.click()).should.contain('it was covered');
    }
  });

  for (const [name, change] of Object.entries({
    replaced: 'add.replaceWith(editor); editor.hidden = false; editor.focus()',
    hidden: 'add.hidden = true; editor.hidden = false; editor.focus()',
  })) {
    it(`clicks a button that is ${name} when it gets the focus, and lets the mouse go`, () => {
      context.show(`<p role=button tabindex=0 id=add>Add</p><p id=editor contenteditable hidden><br></p>${logging('mouseup')}
        <script>add.onfocus = () => { add.onfocus = null; ${change} }</script>`);
      $({ button: 'Add' }).click();
      $('#editor').now.should.be.focused;
      context.js('log').should.eql(['mouseup:editor']);
    });
  }

  it('fails on a button that goes when another element loses the focus, before any click', () => {
    context.show(`<input onblur="pick.hidden = true" onfocus="title = ''"><button id=pick>Lima</button>
      <script>addEventListener('focusin', () => (document.body.className = 'busy'))</script>`);
    $('input').focus();
    failureOf(() => $('#pick').waiting(200).click()).should.contain('it was hidden');
  });

  it('clicks cells between frozen columns, under a frozen head and foot', () => {
    const frozen = (side, size) =>
      `style="position:sticky;${side}:0;${size};background:#eee;z-index:1"`;
    context.show(`<div style="width:800px;height:400px;overflow:auto"><div style="width:3000px">
      <div ${frozen('top', 'height:250px')}></div><div style="height:600px"></div>
      <div style="display:flex"><div ${frozen('left', 'width:560px')}></div>
      <button id=b style="margin:0 auto">Week</button><div ${frozen('right', 'width:140px')}></div></div>
      <div style="height:600px"></div><div ${frozen('bottom', 'height:60px')}></div></div></div>${logging('click')}`);
    $('#b').click();
    context.js('log').should.eql(['click:b']);
  });

  for (const [name, html] of Object.entries({
    'a toast that stays while the mouse is on it': `<div id=t hidden style="position:fixed;inset:0 auto auto 0;width:300px;height:80px;background:#cfc"></div>
      <script>save.onclick = () => (t.hidden = false); t.onmouseleave = () => (t.hidden = true)</script>`,
    'the tooltip of the button before': `<style>#t { display: none } #save:hover ~ #t { display: block }</style>
      <div id=t style="position:fixed;inset:0 auto auto 70px;width:200px;height:60px;background:#cfc"></div>`,
  })) {
    it(`moves the mouse away to get past ${name}`, () => {
      context.show(
        `<button id=save style="width:60px">Save</button> <button id=next>Next</button>${html}${logging('click')}`,
      );
      $('#save').click();
      $('#t').should.be.visible;
      $('#next').click();
      context.js('log').should.eql(['click:save', 'click:next']);
    });
  }

  it('writes in a field that is read-only until it has the focus', () => {
    context.show(
      '<input id=a readonly onfocus="readOnly = false"><input id=b readonly onfocus="setTimeout(() => (this.readOnly = false), 50)">',
    );
    $('#a').fill('tea').now.should.have.value('tea');
    $('#b').type('jam').now.should.have.value('jam');
  });

  const sortable = (
    more = '',
  ) => `<style>li { height: 50px; width: 400px; user-select: none; list-style: none }</style>
    <ul id=list>${['Shop', 'Blog', 'Help'].map((name) => `<li><div class=bar style="height:42px">${name}</div><p hidden>Settings</p>`).join('')}</ul><script>
    let held; const gap = document.createElement('li');
    list.onmousedown = ({ target }) => (held = target.closest('li'));
    onmousemove = ({ clientY }) => {
      if (!held) return;
      held.style = 'position:fixed;top:' + (clientY - 20) + 'px';
      list.insertBefore(gap, [...list.children].filter((li) => li !== held && li !== gap)[Math.max(0, (clientY - list.offsetTop) / 50 | 0)]);
    };
    onmouseup = () => { if (held) { gap.replaceWith(held); held.style = ''; held = undefined; } };${more}</script>`;
  const bar = (text) => $('.bar').filter({ text });

  it('drags among items that hold a collapsed panel', () => {
    context.show(sortable());
    bar('Help').dragTo(bar('Shop'));
    $('.bar').should.have.texts(['Help', 'Shop', 'Blog']);
  });

  it('begins no drag while the last action has yet to show its destination', () => {
    context.show(
      `<button id=add>Add</button>${sortable(`const first = list.firstChild;
      add.onclick = () => { first.hidden = true; setTimeout(() => (first.hidden = false), 400) };
      list.addEventListener('mousedown', () => (document.title = first.hidden))`)}`,
    );
    $('#add').click();
    bar('Help').dragTo(bar('Shop'));
    browser.now.should.have.title('false');
  });
});
