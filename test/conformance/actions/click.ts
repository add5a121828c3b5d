import { failureOf, logging } from '../fixtures/pages';

const COUNT = 'window.n = (window.n || 0) + 1';
const VEIL = `Object.assign(document.createElement('div'), { style: 'position:fixed;inset:0', onclick() { window.wrong = 1 }, onmousedown() { window.wrong = 1 } })`;

feature('click', (context, browser, $) => {
  it('sends one real gesture', () => {
    context.show(
      `${logging('pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click', 'dblclick')}<button id=b>Go</button>`,
    );
    $('#b').click();
    context
      .js('log')
      .should.eql(['pointerdown:b', 'mousedown:b', 'pointerup:b', 'mouseup:b', 'click:b']);
  });

  // On each of these pages, a click on "Go" must count once, and touch nothing else.
  const pages = {
    'between a sticky header and footer': `<div id=s style="height:200px;overflow:auto">
      <div style="position:sticky;top:0;height:130px;background:red" onclick="window.wrong=1"></div><div style="height:900px"></div>
      <button onclick="${COUNT}">Go</button><div style="height:900px"></div>
      <div style="position:sticky;bottom:0;height:45px;background:red" onclick="window.wrong=1"></div></div>`,
    'under a fixed banner': `<div style="height:660px"></div><button onclick="${COUNT}">Go</button><div style="height:900px"></div>
      <div style="position:fixed;bottom:0;left:0;right:0;height:60%" onclick="window.wrong=1"></div>`,
    'far to the right in a scroller': `<div style="width:200px;overflow:auto"><button style="margin-left:3000px" onclick="${COUNT}">Go</button></div>`,
    'with its middle covered': `<button style="width:200px;height:60px" onclick="${COUNT}">Go</button>
      <div style="position:absolute;left:60px;top:0;width:100px;height:90px" onclick="window.wrong=1"></div>`,
    'that is taller than the window': `<button style="height:5000px" onclick="${COUNT}">Go</button>`,
    'that is rotated': `<button style="margin:200px;width:300px;rotate:45deg" onclick="${COUNT}">Go</button>`,
    'that is enabled late': `<button id=b disabled onclick="${COUNT}">Go</button><script>setTimeout(() => b.disabled = false, 200)</script>`,
    'in a fieldset that is enabled late': `<fieldset id=f disabled><button onclick="${COUNT}">Go</button></fieldset><script>setTimeout(() => f.disabled = false, 200)</script>`,
    'that is aria-disabled at first': `<div id=b role=button aria-disabled=true onclick="this.ariaDisabled ? window.wrong = 1 : ${COUNT}">Go</div>
      <script>setTimeout(() => b.ariaDisabled = null, 200)</script>`,
    'that pulses for ever': `<style>@keyframes p{to{transform:scale(1.2) translateX(6px)}}</style><button style="animation:p .3s infinite alternate" onclick="${COUNT}">Go</button>`,
    'that a script sways for ever': `<button id=b style="position:relative;width:200px" onclick="${COUNT}">Go</button>
      <script>(function sway(t) { b.style.left = 20 + 20 * Math.sin(t / 150) + 'px'; requestAnimationFrame(sway) })(0)</script>`,
    'that a script slides in': `<button id=b style="position:relative;left:600px;width:400px" onclick="b.style.left === '0px' ? ${COUNT} : window.wrong = 1">Go</button>
      <script>let x = 600; (function slide() { b.style.left = (x -= 20) + 'px'; if (x) requestAnimationFrame(slide) })()</script>`,
    'that a growing neighbour pushes': `<style>@keyframes g{from{height:0}}</style><div id=g style="height:200px;animation:g .4s linear"></div>
      <button style="height:300px" onclick="g.offsetHeight === 200 ? ${COUNT} : window.wrong = 1">Go</button>`,
    'whose slide starts after a delay': `<style>@keyframes s{from{translate:300px}}</style>
      <button style="animation:s .2s .3s backwards" onclick="this.getBoundingClientRect().x < 20 ? ${COUNT} : window.wrong = 1">Go</button>`,
    'that swaps places as the pointer arrives': `<div id=d><button id=b onclick="${COUNT}">Go</button><button id=o onclick="window.wrong=1" onmousedown="window.wrong=1">No</button></div>
      <script>d.addEventListener('mousemove', () => d.prepend(o), { once: true })</script>`,
    'that is veiled as the pointer arrives': `<button id=b onclick="${COUNT}">Go</button>
      <script>b.addEventListener('mousemove', () => { const v = document.body.appendChild(${VEIL}); setTimeout(() => v.remove(), 200) }, { once: true })</script>`,
    'that a frame covers as the pointer arrives': `<button id=b onclick="${COUNT}">Go</button><iframe id=f hidden style="position:fixed;inset:0"></iframe>
      <script>b.addEventListener('mousemove', () => { f.hidden = false; setTimeout(() => f.remove(), 300) }, { once: true })</script>`,
    'that moves when the press blurs a field': `<input id=i onblur="e.hidden = false"><p id=e hidden style="height:80px;margin:0" onclick="window.wrong=1" onmouseup="window.wrong=1">Required</p>
      <div><button onclick="${COUNT}">Go</button></div><script>i.focus()</script>`,
    'that is drawn again on the press': `<div id=d onmousedown="if (window.pressed) window.wrong = 1; window.pressed = 1; d.innerHTML = d.innerHTML"><button onclick="${COUNT}">Go</button></div>`,
    'whose icon is swapped on the press': `<button onmousedown="this.innerHTML = '<b>Go</b>'" onclick="${COUNT}"><i>Go</i></button>`,
    'that acts on the press and goes': `<button onmousedown="${COUNT}; this.remove()">Go</button>`,
    'that acts on the press and opens a menu over itself': `<button onpointerdown="${COUNT}; document.body.append(Object.assign(document.createElement('div'), { style: 'position:fixed;inset:0' }))">Go</button>`,
    'that acts on the release and goes': `<button onmouseup="${COUNT}; this.remove()">Go</button><button onclick="window.wrong=1">Go</button>`,
    'that goes on the click, with a twin behind it': `<button onclick="${COUNT}; this.remove()">Go</button><button onclick="window.wrong=1">Go</button>`,
    'whose parent captures the pointer': `<div onpointerdown="this.setPointerCapture(event.pointerId)" onclick="${COUNT}"><button>Go</button></div>`,
    'with a link in its middle': `<div role=button aria-label=Go style="width:300px;text-align:center" onclick="${COUNT}"><a href=# onclick="window.wrong=1">Delete</a></div>`,
    'on a page that stops every event': `<button>Go</button><script>for (const type of ['pointerdown', 'mousedown', 'click'])
      addEventListener(type, (event) => { event.stopImmediatePropagation(); if (type === 'click') ${COUNT} }, true)</script>`,
    'in a modal dialog, with a twin behind it hidden': `<button hidden>Go</button><dialog id=d><button onclick="${COUNT}">Go</button></dialog><script>d.showModal()</script>`,
    'on a page written anew': `<script>onload = () => setTimeout(() => { document.open(); document.write('<button onclick="${COUNT}">Go</button>'); document.close() }, 50)</script>`,
  };
  for (const [name, html] of Object.entries(pages)) {
    it(`lands once on a button ${name}`, () => {
      context.show('<button style="position:fixed;right:0;bottom:0">park</button>');
      $('button').hover();
      context.show(html);
      $({ button: 'Go' }).click();
      context.js('[window.n, window.wrong]').should.eql([1, undefined]);
    });
  }

  it('calls a press off when a menu has come in the way of its release', () => {
    context.show(
      `${logging('pointerdown', 'pointerup', 'pointercancel')}<button id=b onpointerdown="document.body.append(${VEIL})">Go</button>`,
    );
    $('#b').click();
    context.js('log').should.eql(['pointerdown:b', 'pointercancel?b']);
  });

  const refusals = {
    'it was disabled': `<button disabled><b>Go</b></button>`,
    'it ignored the mouse': `<button style="pointer-events:none" onclick="${COUNT}">Go</button>`,
    'it was inert': `<div inert><button onclick="${COUNT}">Go</button></div>`,
    'it was outside the window': `<button style="position:fixed;left:-500px" onclick="${COUNT}">Go</button>`,
    'it was covered': `<button onclick="${COUNT}">Go</button><dialog id=d>Wait</dialog><script>d.showModal()</script>`,
  };
  for (const [reason, html] of Object.entries(refusals)) {
    it(`refuses when ${reason}`, () => {
      context.show(html);
      failureOf(() => $({ text: 'Go' }).now.click()).should.contain(reason);
      expect(context.js('window.n')).to.equal(undefined);
    });
  }

  it('does not let quick clicks add up to a double click', () => {
    context.show(
      `<script>seen = []</script><button onclick="seen.push(event.detail)" ondblclick="seen.push('double')">Go</button>`,
    );
    $('button').click().click().click().doubleClick().click();
    context.js('seen').should.eql([1, 1, 1, 1, 2, 'double', 1]);
  });

  it('double-clicks, right-clicks, hovers and focuses', () => {
    context.show(`${logging('dblclick', 'contextmenu')}<style>#m b{display:none} #m:hover b{display:inline}</style>
      <p id=d>twice</p><p id=r oncontextmenu="return false">menu</p><p id=m>more <b>shown</b></p><input id=i>`);
    $('#d').doubleClick();
    $('#r').rightClick();
    context.js('log').should.eql(['dblclick:d', 'contextmenu:r']);
    $('#m').hover().hover();
    $('b').visible.should.be.true;
    $('#i').focus().focused.should.be.true;
    failureOf(() => $('#d').now.focus()).should.contain('it would not take the focus');
  });
});
