import { failureOf } from '../fixtures/pages';

/** Drags #a with a script, once `hasBegun` holds. Where it is dropped is in `window.dropped`. */
const scripted = (
  hasBegun,
) => `<p id=a style="user-select:none">Milk</p><p id=b style="margin-top:1500px">Basket</p><script>
  let press, isDragging, over;
  a.onpointerdown = (event) => (press = { at: event.timeStamp, y: event.y, moves: 0 });
  onpointermove = (event) => {
    if (!press) return;
    const [held, distance, moves] = [event.timeStamp - press.at, Math.abs(event.y - press.y), ++press.moves];
    if (isDragging) over = event.target.id;
    else if (${hasBegun}) isDragging = true;
    else if (distance > 30) press = undefined;
  };
  onpointerup = () => (window.dropped = isDragging && over);</script>`;

feature('dragTo', (context, browser, $) => {
  const needs = {
    'a hold': 'held > 400 && moves === 1',
    'a distance': 'distance > 15 && distance < 30',
    'several moves': 'moves > 3',
  };
  for (const [name, condition] of Object.entries(needs)) {
    it(`begins a drag that needs ${name}`, () => {
      context.show(scripted(condition));
      $('#a').dragTo($('#b'));
      context.js('dropped').should.equal('b');
    });
  }

  /** #a follows the mouse once `begin` has been called. Each press, release and click is in `window.log`. */
  const following = (
    onPress,
  ) => `<p id=a style="user-select:none;position:relative;pointer-events:auto">Milk</p>
    <p id=b style="margin-top:200px">Basket</p><script>
    let isDragging, cancel = () => {};
    const begin = () => (isDragging = true);
    window.log = [];
    a.onmousedown = (event) => { log.push('press'); ${onPress} };
    onmousemove = (event) => (isDragging ? (a.style.left = event.y + 'px') : event.buttons && cancel(event));
    onmouseup = ({ target }) => log.push(isDragging ? 'drop on ' + target.id : 'release');
    a.onclick = () => log.push('click');</script>`;
  for (const [name, [onPress, presses]] of Object.entries({
    'begins at once': ['begin()', 1],
    'draws a copy at the press': [`begin(); document.body.append(document.createElement('i'))`, 1],
    'times a long press by a timer': [
      'const id = setTimeout(begin, 400); cancel = () => clearTimeout(id)',
      1,
    ],
    'times a long press by the clock': [
      'const since = Date.now(); cancel = () => (Date.now() - since > 500 ? begin() : (cancel = () => {}))',
      2,
    ],
    'shows a ripple, and times a long press by the clock': [
      `document.body.append(document.createElement('i')); const since = Date.now();
      cancel = ({ y }) => Math.abs(y - event.y) > 5 && (Date.now() - since > 500 ? begin() : (cancel = () => {}))`,
      1,
    ],
  })) {
    it(`gives a page that ${name} one drop, and no click`, () => {
      context.show(following(onPress));
      $('#a').dragTo($('#b'));
      const log = context.js('log');
      log.filter((entry) => entry !== 'press').should.eql(['drop on b']);
      log.should.have.length.at.most(presses + 1);
    });
  }

  it("drags on a page that calls off the browser's own drag, and draws one", () => {
    context.show(following(`begin(); a.draggable = true; a.ondragstart = () => false`));
    $('#a').dragTo($('#b'));
    context.js('log').should.eql(['press', 'drop on b']);
  });

  for (const [name, follow] of Object.entries({
    'a cursor of its own': `cursor.style.top = y + 'px'`,
    'a trail behind the mouse': `document.body.append(document.createElement('i'))`,
    'a source that tilts towards the mouse': `a.style.rotate = y / 1000 + 'deg'`,
    'a light that follows the mouse': `document.body.style.setProperty('--y', y)`,
  })) {
    it(`fails for a drag that is refused by a page with ${name}`, () => {
      context.show(`<p id=a draggable=true ondragstart="return false" style="user-select:none">Milk</p>
        <p id=b style="margin-top:200px">Basket</p><i id=cursor style="position:fixed;pointer-events:none">+</i>
        <script>onmousemove = ({ y }) => { ${follow} }</script>`);
      failureOf(() => $('#a').dragTo($('#b'))).should.contain('did not accept the drop');
    });
  }

  it('holds a draggable element still, too', () => {
    context.show(`<p id=a draggable=true onmousedown="since = Date.now()" ondragstart="return Date.now() - since > 400">Milk</p>
      <p id=b style="margin-top:99px" ondragover="return false" ondrop="this.textContent = 'Got it'; return false">Basket</p>`);
    $('#a').dragTo($('#b'));
    $('#b').should.have.text('Got it');
  });

  const LISTS = `<style>li{padding:9px} ul{min-height:30px}</style><ul id=one>${[...'ABCD'].map((name) => `<li draggable=true>${name}`).join('')}</ul><ul id=two></ul><script>
    let dragged;
    onmousedown = ({ target }) => (target.className = 'chosen');
    ondragstart = (event) => (dragged = event.target);
    ondrop = () => false;
    ondragover = ({ target, y }) => {
      const { top, height } = target.getBoundingClientRect();
      if (target.matches('li') && target !== dragged) target[y > top + height / 2 ? 'after' : 'before'](dragged);
      if (target.matches('ul:empty')) target.append(dragged);
      return false;
    };</script>`;
  for (const [source, destination, order] of [
    ['A', { text: 'C' }, 'BCAD|'],
    ['D', { text: 'B' }, 'ADBC|'],
    ['A', { text: 'B' }, 'BACD|'],
    ['B', '#two', 'ACD|B'],
  ]) {
    it(`leaves lists that reorder under the mouse as ${order}`, () => {
      context.show(LISTS);
      $({ text: source }).dragTo($(destination));
      `${$('#one').text}|${$('#two').text}`.should.equal(order);
    });
  }

  it('fails for a destination that keeps moving away', () => {
    context.show(
      `<body style="user-select:none"><b>Milk</b><p style="position:fixed;margin:0;top:200px" onmousemove="style.top = 600 - offsetTop + 'px'">Basket</p>`,
    );
    failureOf(() => $('b').dragTo($('p'))).should.contain('its destination kept moving away');
  });

  it('takes positions', () => {
    context.show(
      `<canvas onmousedown="log = [event.offsetX, event.offsetY]" onmouseup="log.push(event.offsetX, event.offsetY)"></canvas>`,
    );
    $('canvas').dragTo($('canvas'), {
      sourcePosition: { x: 10, y: 20 },
      targetPosition: { x: 200, y: 90 },
    });
    context.js('log').should.eql([10, 20, 200, 90]);
  });

  const SORTABLE = `<style>ol { padding: 0; width: 300px; user-select: none } li { display: block; box-sizing: border-box; width: 300px; height: 40px }</style>
    <ol id=list>${[...'ABCD'].map((name) => `<li><b>=</b><i>${name}</i></li>`).join('')}</ol><script>
    let row, gap, last;
    list.onmousedown = ({ target, y }) => {
      [row, gap, last] = [target.closest('li'), document.createElement('li'), y];
      row.after(gap);
      row.style.cssText = 'position: absolute; pointer-events: none';
    };
    onmousemove = ({ target, y }) => {
      const over = row && target.closest('li');
      if (over && over !== gap && y !== last) over[y > last ? 'after' : 'before'](gap);
      last = y;
    };
    onmouseup = () => { gap.replaceWith(row); row.style = ''; row = undefined };</script>`;
  for (const [from, to, order] of [
    [0, 1, 'BACD'],
    [0, 2, 'BCAD'],
    [3, 1, 'ADBC'],
  ]) {
    it(`keeps to row ${to}, though a placeholder shifts the index, for ${order}`, () => {
      context.show(SORTABLE);
      $('li')[from].find('b').dragTo($('li')[to]);
      $('i').should.have.texts([...order]);
    });
  }
});
