import { failureOf } from '../fixtures/pages';

const shadow = (html) => `<template shadowrootmode=open>${html}</template>`;

// test/libraries/roles compares many more with what Chromium itself computes.
feature('Roles', (context, browser, $) => {
  const ids = (query) => [...query].map((element) => element.attr('id')).join(' ');

  it('depend on where an element stands', () => {
    context.show(`<header id=a>x</header><main><header>x</header></main><section>x</section><section id=b title=T>x</section>
      <table role=grid><tr><th id=c>A<th id=d>B<tr><th id=e>Tea<td id=f>2</table><table role=none><tr><td>x</table>
      <button id=g role=none>x</button><img id=h alt=Tea><img alt=""><i id=i role="fancy switch">x</i>`);
    const expected = {
      banner: 'a',
      region: 'b',
      columnheader: 'c d',
      rowheader: 'e',
      gridcell: 'f',
      cell: '',
      button: 'g',
      img: 'h',
      image: 'h',
      switch: 'i',
    };
    for (const [role, wanted] of Object.entries(expected))
      ids($({ role })).should.equal(wanted, role);
  });

  it('have names from shadow roots, styles, properties and placeholders', () => {
    context.show(`<style>#b::before { content: '★' / '' } #c::after { content: attr(data-end) }</style>
      <h1 id=a>${shadow('Go <slot></slot>')}on</h1><h1 id=b>Go<br>on</h1><h1 id=c data-end=" on">Go</h1>
      <h1 id=d>x</h1><b hidden id=l>Go on</b><h1 id=e>Go <input value=on><i aria-hidden=true>!</i></h1>
      <h1 aria-label=Stop>Go on</h1><input id=f placeholder="Go on"><script>d.ariaLabelledByElements = [l]</script>`);
    ids($({ role: 'heading', name: 'Go on' })).should.equal('a b c d e');
    ids($({ role: 'textbox', name: 'Go on' })).should.equal('f');
  });

  it('are narrowed by their states', () => {
    context.show(`<h1 id=a>x</h1><h2 id=b>x</h2><h1 id=c aria-level=2>x</h1>
      <input type=checkbox id=d checked><input type=checkbox id=e><input type=checkbox id=f><script>f.indeterminate = true</script>
      <button id=g aria-pressed=true aria-expanded=false>x</button><button id=h disabled>x</button>
      <details open><summary id=i>x</summary></details><b role=tab id=j aria-selected=true>x</b><b role=tab id=k>x</b>`);
    for (const [selector, wanted] of [
      [{ role: 'heading', level: 2, name: 'x' }, 'b c'],
      [{ role: 'checkbox', checked: true }, 'd'],
      [{ role: 'checkbox', checked: false }, 'e'],
      [{ role: 'checkbox', checked: 'mixed' }, 'f'],
      [{ role: 'button', pressed: true }, 'g'],
      [{ role: 'button', expanded: false }, 'g'],
      [{ role: 'button', expanded: true }, 'i'],
      [{ role: 'button', disabled: false, pressed: false }, 'i'],
      [{ role: 'tab', selected: false }, 'k'],
    ])
      ids($(selector)).should.equal(wanted, JSON.stringify(selector));
  });

  it('refuse a state that could never match', () => {
    failureOf(() => $({ role: 'button', checked: true })).should.contain(
      'The role "button" has no "checked"',
    );
    failureOf(() => $({ role: 'heading', level: '2' })).should.contain('must be a whole number');
    failureOf(() => $({ role: 'tab', selected: undefined })).should.contain(
      'must be true or false',
    );
    failureOf(() => $({ role: 'tab', selectd: true })).should.contain('Did you mean "selected"?');
  });

  it('can be joined with or, as any query can', () => {
    context.show(
      '<a id=a href=#>In</a><p id=p><button id=b>In</button></p><p id=q><a id=c href=#>Out</a><p id=r>',
    );
    const either = $({ button: 'In' }).or({ link: 'In' });
    ids(either).should.equal('a b');
    ids(either.or($('#q').find('a')).or('#a').last).should.equal('c');
    ids($('p').filter({ has: $('a').or('button') })).should.equal('p q');
    ids($('#x').scope.find('a').or('#b')).should.equal('b');
    failureOf(() => $('#x').scope.find('a').or('#y').now.should.not.exist).should.contain(
      'nothing on the page matches "#x"',
    );
    failureOf(() => $({ button: 'Up' }).or({ link: 'Up' }).now.click()).should.contain(
      'Could not click ({ button: "Up" } or { link: "Up" }): no such button or link',
    );
    failureOf(() => either.or(context.newContext().$('a'))).should.contain('from the same page');
  });
});
