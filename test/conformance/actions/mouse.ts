import { address, elsewhere, failureOf, gap, isWebKit } from '../fixtures/pages';

const RECORD = `window.seen = [event.type, event.offsetX, event.offsetY, ...['alt', 'shift'].filter((key) => event[key + 'Key'])].join(' '); return false`;

/** WebKit measures an event's offset from outside the border. */
const border = isWebKit ? 7 : 0;

feature('The mouse', (context, browser, $) => {
  for (const [call, event] of Object.entries({
    click: 'click',
    doubleClick: 'dblclick',
    rightClick: 'contextmenu',
    hover: 'mousemove',
  })) {
    it(`takes a position and modifiers for ${call}, and lets the keys go`, () => {
      context.show(
        `<canvas width=3000 height=3000 style="border:7px solid" on${event}="${RECORD}"></canvas>`,
      );
      // Firefox keeps Shift and a right click for its own menu.
      $('canvas')[call]({ position: { x: 2500, y: 40 }, modifiers: ['Alt'] });
      context.js('seen').should.equal(`${event} ${2500 + border} ${40 + border} alt`);
      $('canvas')[call]({ position: { x: 10, y: 2900 } });
      context.js('seen').should.equal(`${event} ${10 + border} ${2900 + border}`);
    });
  }

  it('takes options before a callback', (done) => {
    context.show(`<p onmousemove="${RECORD}">x</p>`);
    $('p').hover({ position: { x: 5, y: 6 }, modifiers: ['Shift'] }, () => {
      context.js('seen').should.equal('mousemove 5 6 shift');
      done();
    });
  });

  it('refuses options that make no sense', () => {
    context.show('<canvas width=50 height=20></canvas>');
    failureOf(() => $('canvas').click({ position: { x: 60, y: 1 } })).should.equal(
      'Could not click "canvas" at 60, 1: the position 60, 1 is outside it, since it is 50 by 20.',
    );
    failureOf(() => $('canvas').click({ positon: {} })).should.contain('Did you mean "position"?');
    failureOf(() => $('canvas').click({ modifiers: 'Shift' })).should.contain(
      'options.modifiers must be a list of "Alt"',
    );
    failureOf(() => browser.mouse.move(5000, 1)).should.contain('that is outside the window');
    failureOf(() => browser.wheel(0)).should.equal('dy must be a number of pixels, not undefined.');
  });

  const DELETE = `<button onclick="event.stopPropagation(); window.hit = 'button'">Delete</button>`;
  const rows = {
    'a button at its middle': [`Order 7 ${DELETE} Paid`, 'row'],
    'a button that shows under the mouse': [
      `<style>#row:not(:hover) button{visibility:hidden}</style>Order 7 ${DELETE} Order 7`,
      'row',
    ],
    'nothing but one button': [DELETE, 'button'],
  };
  for (const [name, [html, hit]] of Object.entries(rows)) {
    it(`clicks the ${hit} in a row with ${name}`, () => {
      context.show(
        `<div id=row style="text-align:center;margin-top:300px">${html}</div><script>row.addEventListener('click', () => (window.hit = 'row'))</script>`,
      );
      browser.mouse.move(0, 0);
      $('#row').click();
      context.js('hit').should.equal(hit);
    });
  }

  it('refuses a container that is all other controls', () => {
    context.show(
      '<div style="display:flex"><button style="flex:1">Yes</button><button style="flex:1">No</button></div>',
    );
    failureOf(() => $('div').now.click()).should.contain('every part of it was another control');
  });

  it('clicks a button that sinks under the press', () => {
    context.show(
      '<style>button:active{translate:0 2px;scale:.9}</style><button style="width:400px" onclick="window.n = (window.n || 0) + 1">Go</button>',
    );
    $('button').now.click();
    context.js('n').should.equal(1);
  });

  it('keeps a click out of a frame that comes under the mouse', () => {
    context.show(`<button id=b style="margin:200px" onclick="window.n = (window.n || 0) + 1">Go</button>
      <iframe id=f hidden style="position:fixed;inset:0;width:100%;height:100%" srcdoc="<html onmousedown='parent.stray = true'>"></iframe>
      <script>b.addEventListener('mousemove', () => { f.hidden = false; setTimeout(() => f.hidden = true, 300) }, { once: true })</script>`);
    $('#b').click();
    context.js('[window.n, window.stray, f.style.pointerEvents]').should.eql([1, undefined, '']);
  });

  const shapes = {
    'a level line': '<svg><line id=a x1=9 y1=20 x2=200 y2=20 stroke=red /></svg>',
    'a thin curve':
      '<svg><path id=a d="M9 9 C 50 190, 200 190, 290 30" fill=none stroke=red stroke-width=1.5 /></svg>',
    'a group of strokes':
      '<svg><g id=a><path d="M9 9 H 117 V 83 H 290" fill=none stroke=red stroke-width=2 /></g></svg>',
    'a clipped corner':
      '<p id=a style="width:300px;height:300px;clip-path:polygon(30% 30%, 45% 30%, 45% 45%)"></p>',
    "an image map's area": `<img usemap=#m width=200 height=200 src="data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg'/>"><map name=m><area id=a href=# shape=circle coords=150,40,9></map>`,
  };
  for (const [name, html] of Object.entries(shapes)) {
    it(`sees and clicks ${name}`, () => {
      context.show(`<body onclick="window.hit = event.target.closest('[id]')?.id">${html}`);
      $('#a').should.be.visible;
      $('#a').click();
      context.js('hit').should.equal('a');
    });
  }

  for (const style of ['transform:scale(.5)', 'scale:1.4', 'zoom:.6', 'rotate:90deg']) {
    for (const site of ['its own', 'another']) {
      it(`works in a frame of ${site} site under ${style}`, function () {
        browser.visit('/');
        const inner = address(
          `<body style="margin:0"><button style="margin:150px 0 0 200px;width:30px;height:20px" onclick="this.textContent = 'hit'"></button><input>`,
        );
        context.show(
          `<div style="margin:120px;width:320px;${style}"><iframe width=300 height=250 style="border:9px solid" src="${site === 'another' ? elsewhere(browser, inner) : inner}"></iframe></div>`,
        );
        const $inner = $('iframe').frame();
        if (style.startsWith('zoom'))
          gap(this, 'webkit', () => $inner('button').click(), 'it was out of reach');
        $inner('button').click().should.have.text('hit');
        $inner('input').fill('a').should.have.value('a');
      });
    }
  }

  it("gives an element's box in the window, through frames", () => {
    context.show(`<body style="margin:0"><iframe style="border:0;margin:100px;scale:.5;transform-origin:0 0"
      srcdoc="<p style='position:fixed;margin:0;left:40px;top:20px;width:60px;height:30px'>"></iframe><b hidden></b>`);
    $('iframe').box.should.eql({ x: 100, y: 100, width: 150, height: 75 });
    $('iframe').frame()('p').box.should.eql({ x: 120, y: 110, width: 30, height: 15 });
    failureOf(() => $('b').now.box).should.contain('it was hidden');
  });

  it('draws with no element', () => {
    context.show(`<script>log = []; for (const type of ['mousedown', 'mousemove', 'mouseup', 'dblclick'])
      addEventListener(type, (event) => (event.buttons || type !== 'mousemove') && log.push([type, event.x, event.y, event.button, event.shiftKey || ''].join(' ').trim()))</script>`);
    browser.mouse.move(10, 10).down().move(30, 50, { steps: 2 }).up();
    context
      .js('log.splice(0)')
      .should.eql([
        'mousedown 10 10 0',
        'mousemove 20 30 0',
        'mousemove 30 50 0',
        'mouseup 30 50 0',
      ]);
    browser.mouse.click(70, 80, { modifiers: ['Shift'] }).doubleClick(70, 80);
    context
      .js('[log[0], log.filter((line) => line.startsWith("dbl"))]')
      .should.eql(['mousedown 70 80 0 true', ['dblclick 70 80 0']]);
  });

  it('reaches into a frame of another site with no element', () => {
    browser.visit('/');
    const inner = address(
      '<button onclick="this.textContent++">0</button><p style="height:3000px">',
    );
    context.show(`<iframe style="margin:90px" src="${elsewhere(browser, inner)}"></iframe>`);
    const button = $('iframe').frame()('button');
    button.should.be.inViewport;
    const { x, y } = button.box;
    browser.mouse
      .click(x + 4, y + 4)
      .move(1, 1)
      .move(x + 4, y + 4, { steps: 3 })
      .down()
      .up();
    button.should.have.text('2');
    browser.wheel(0, 300);
    button.should.not.be.inViewport;
  });

  it('turns the wheel where the mouse is, and waits for the scrolling', () => {
    context.show(
      '<div id=s style="margin:200px;height:99px;overflow:auto"><p style="width:3000px;height:3000px"></div><p style="height:3000px">',
    );
    $('#s').hover();
    browser.wheel(40, 700);
    context.js('[s.scrollLeft, s.scrollTop, scrollY]').should.eql([40, 700, 0]);
    browser.mouse.move(5, 5);
    browser.wheel(0, 300);
    context.js('scrollY').should.equal(300);
  });
});
