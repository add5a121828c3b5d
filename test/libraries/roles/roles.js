const { readdirSync } = require('node:fs');
const { join } = require('node:path');

/** Runs in the page. Marks each element with the role and the name that Chromium gives it, and lists those. */
function mark() {
  const all = (root) =>
    [...root.querySelectorAll('*')].flatMap((one) => [
      one,
      ...(one.shadowRoot ? all(one.shadowRoot) : []),
    ]);
  const parentOf = (one) => one.assignedSlot ?? one.parentElement ?? one.parentNode.host;
  const isHidden = (one) => !!one && (one.ariaHidden === 'true' || isHidden(parentOf(one)));
  const names = {};
  // A library may draw its list anew when a native option is marked.
  for (const element of all(document.body).filter((one) => !one.matches('option, optgroup'))) {
    const { localName, dataset } = element;
    for (const key of ['role', 'name', 'exempt']) delete dataset[key];
    // The rest of a long list is more of the same. Chromium has rules of its own for popovers, and in editors and comboboxes.
    if (
      element.closest('[role=option]:nth-child(n+9), [contenteditable] *, [role=combobox] *') ||
      element.popover
    ) {
      dataset.exempt = '';
      continue;
    }
    const { computedRole: role, computedName: name } = element;
    // No script can read a role that a component gives itself through ElementInternals.
    const isPrivate = localName.includes('-') && !element.role;
    const isDecoration = !name && element.matches('svg, svg *, img[alt=""]');
    // Chromium's own roles begin with a capital.
    if (isPrivate || isDecoration || /^[A-Z]/.test(role)) dataset.exempt = '';
    else if (!/^(|none|generic)$/.test(role) && !isHidden(element)) {
      const hasBox = element.checkVisibility({ visibilityProperty: true });
      if (!hasBox && getComputedStyle(element).display === 'contents') dataset.exempt = '';
      if (!hasBox) continue;
      const list = (names[(dataset.role = role)] ??= []);
      // Chromium names few rows, where accname names all, and adds a file input's value to its name.
      if (name && !element.matches('tr, [type=file]')) dataset.name = list.push(name) - 1;
    }
  }
  return names;
}

/** Roles that depend on where an element stands, and so could be given to too many. */
const BY_CONTEXT = 'banner cell complementary contentinfo link listitem region row'.split(' ');

const HTML = `<header>a</header><main><header>b</header><aside>c</aside><article><aside>d</aside><footer>e</footer></article></main>
  <section>a</section><section aria-label=Named>b</section><form aria-label=F>a</form><search>a</search><nav>a</nav><address>a</address>
  <hgroup><h1>One<br>Two <small>three</small></h1><p>a <em>b</em> <strong>c</strong> <del>d</del> <ins>e</ins> <code>f</code> <sub>g</sub> <sup>h</sup> <time>i</time> <mark>j</mark></p></hgroup>
  <dl><dt>Term<dd>Meaning</dl><ul><li>a</ul><ul role=none><li>b</ul><menu><li>c</menu><blockquote>a</blockquote><hr>
  <figure><img alt=Tea><figcaption>Green</figcaption></figure><img alt=""><img title=Titled src="data:,">
  <table><caption>Stock</caption><thead><tr><th>A<th>B<tbody><tr><th>Tea<td>2 <b>kg</b><tr><td>x<th scope=row>y</table>
  <table role=grid><tr><th>A<tr><td>1</table><table role=presentation><tr><td>z</table>
  <fieldset><legend>Who <input value=now></legend><label>Name <input></label><input placeholder=Hint><input title=Tip>
  <input title=Tip2 placeholder=Hint2><input type=search aria-label=Find><input list=l><datalist id=l></datalist><input type=number><input type=range>
  <input type=password><input type=submit><input type=reset value=Undo><input type=image alt=Go><textarea placeholder=Say></textarea>
  <label><input type=checkbox> Every <select><option>day</select> at <input type=number value=9></label><input type=radio id=r><label for=r hidden>Secret</label>
  <select multiple aria-label=Many><optgroup label=G><option>a<option label=B>b</select><progress></progress><meter></meter><output>1</output></fieldset>
  <style>.icon::before { content: '★' / '' } .new::after { content: ' new' }</style>
  <button class=icon>Star</button><button class=new>Mail</button><button title=Close></button><button role=none>Kept</button>
  <button><svg width=9 height=9><title>Print</title></svg></button><button><img alt=Save>now</button><button>A<span hidden>b</span><i aria-hidden=true>c</i><div>d</div></button>
  <button id=self aria-labelledby="self file">Delete</button><b id=file>a.txt</b><button aria-label=" ">Blank</button><a>none</a><a href=#>Link<span aria-label=away>→</span></a>
  <div role=tree><div role=treeitem>Top<div role=group><div role=treeitem>Inner</div></div></div></div>
  <div role=menu><div role=menuitem>File<div role=menu><div role=menuitem>New</div></div></div></div><dialog open aria-labelledby=file>a</dialog>`;

feature("Roles and names are Chromium's own", (context, browser, $) => {
  const htmlOf = (query) =>
    [...query].map((match) =>
      match.evaluate((element) => element.cloneNode().outerHTML.slice(0, 200)),
    );

  /** Gives how many roles it has compared. */
  function compare() {
    const names = browser.whenIdle.evaluate(mark);
    for (const role of new Set([...Object.keys(names), ...BY_CONTEXT])) {
      const [ours, theirs] = [{ role }, `[data-role=${role}]`].map((one) =>
        $(one).or('[data-exempt], option, optgroup'),
      );
      const { length } = ours.or(theirs);
      if (ours.length !== length || theirs.length !== length)
        htmlOf($({ role })).should.eql(htmlOf($(`[data-role=${role}]`)), role);
      for (const [at, name] of (names[role] ?? []).entries()) {
        const [called, own] = [$({ role, name }), $(`[data-role=${role}][data-name="${at}"]`)];
        if (called.or(own).length > called.length)
          expect.fail(`${htmlOf(own)} is called "${name}".`);
      }
    }
    return Object.keys(names).length;
  }

  it('in plain HTML', () => {
    browser.route('/plain', { body: `<!doctype html>${HTML}` });
    browser.visit('/plain');
    compare().should.be.above(45);
  });

  for (const file of readdirSync(join(__dirname, '../pages')).filter((name) =>
    name.includes('.'),
  )) {
    const library = file.replace(/\..*/, '');
    it(`in ${library}, also with a list open`, () => {
      context.open(library);
      compare();
      const opener = $({ role: 'combobox' }).filter({ visible: true });
      if (!opener.present) return;
      opener.press('ArrowDown');
      compare().should.be.above(0);
    });
  }
});
