const COUNT = 'window.n = (window.n || 0) + 1';
const every = (step) => `<script>let i = 0; setInterval(() => { i++; ${step} }, 10)</script>`;

feature('Waiting for rest', (context, browser, $) => {
  /** Browsers number the frames that are asked for in one sequence, for the page and for Specford. */
  function framesAskedFor(action) {
    const next = () => context.js('requestAnimationFrame(() => {})');
    $('#other').click();
    const before = next();
    action();
    return next() - before - 1;
  }

  const BUSY_PAGES = {
    'a script restyles another element': `<p id=bar style="height:9px">${every('bar.style.width = (i % 90) + "px"')}`,
    'another element is sliding': `<p id=bar><script>bar.animate({ translate: '90px' }, 60000)</script>`,
    'a script recolours the page': every('document.body.style.color = `rgb(${i % 255} 0 0)`'),
  };
  for (const [name, rest] of Object.entries(BUSY_PAGES)) {
    it(`takes no frame to click or press while ${name}`, () => {
      context.show(
        `<button id=other>Other</button><button id=b onclick="${COUNT}">Go</button>${rest}`,
      );
      framesAskedFor(() => $('#b').click().press('Enter')).should.equal(0);
      context.js('n').should.equal(2);
    });
  }

  it('writes in a field that is on the move', () => {
    context.show(
      `<input id=a><input id=b><script>a.animate({ translate: '0 300px' }, 20000)</script>${every('b.style.translate = (i % 300) + "px"')}`,
    );
    $('#a').now.fill('one');
    $('#b').now.fill('two');
    context.js('[a.value, b.value]').should.eql(['one', 'two']);
  });

  it('keeps its keys until a panel has slid in', () => {
    context.show(
      `<button onclick="panel.hidden = false; window.slide = panel.animate({ translate: ['20px', '0px'] }, 400)">Open</button>
       <div id=panel hidden><input onkeydown="window.state = slide.playState"></div>`,
    );
    $('button').click();
    $('input').press('Escape');
    context.js('state').should.equal('finished');
  });

  for (const [size, layout] of [
    ['height', 'block'],
    ['width', 'flex'],
  ]) {
    it(`clicks a button once a script has changed its neighbour's ${size}`, () => {
      context.show(
        `<button id=open>Open</button><div style="display:${layout}"><div id=neighbour></div>
         <button id=b style="width:300px;height:300px" onclick="window.sizes = [...(window.sizes ?? []), size]">Go</button></div>
         <script>let size = 0;
         const grow = () => { neighbour.style.${size} = (size += 2) + 'px'; if (size < 50) requestAnimationFrame(grow) };
         document.querySelector('#open').onclick = grow</script>`,
      );
      $('#open').click();
      $('#b').click();
      context.js('sizes').should.eql([50]);
    });
  }
});
