import { failureOf } from '../fixtures/pages';

// Longer than the test may take, so a test that passes has not sat through it.
const AN_HOUR = 3_600_000;

feature('An animation that holds an action up', { isolate: 'test' }, (context) => {
  /** Open slides Save in. What the page hears is in `window.log`. */
  function slideIn(user, time, more = '') {
    user.show(`<button id=open>Open</button><p id=panel style="transition: translate ${time}ms linear; translate: 0 400px">
      <button onclick="log.push('saved')">Save</button></p><p id=toast hidden>Welcome</p><script>
      window.log = [];
      panel.ontransitionend = () => log.push('end');
      document.querySelector('#open').onclick = () => {
        panel.style.translate = '0 0';
        const [sliding] = panel.getAnimations();
        sliding.ready.then(() => (window.start = sliding.startTime));
        sliding.onfinish = () => (window.took = document.timeline.currentTime - start);
        ${more}
      };</script>`);
    user.$({ button: 'Open' }).click();
    return user.$({ button: 'Save' });
  }

  it('ends at once, with its event and the timer that ends with it', () => {
    slideIn(context, AN_HOUR, `setTimeout(() => log.push('timer'), ${AN_HOUR})`)
      .waiting(2 * AN_HOUR)
      .click();
    wait.until(() => context.js('log').length === 3);
    context.js('log').should.have.members(['end', 'timer', 'saved']);
  });

  it('overtakes no other work, and shortens no debounce', () => {
    const debounce = `const since = Date.now(); setTimeout(() => log.push(Date.now() - since >= 295), 300)`;
    slideIn(context, 1500, debounce).click();
    context.js('log').should.eql([true, 'end', 'saved']);
  });

  it('leaves a notice for the test to see', () => {
    const toast = `toast.hidden = false; toast.animate({ opacity: 0.5 }, ${3 * AN_HOUR}).onfinish = () => toast.remove()`;
    slideIn(context, AN_HOUR, toast)
      .waiting(2 * AN_HOUR)
      .click();
    context.$('#toast').now.should.be.visible;
  });

  it('still fails the action if it would outlast the wait', () => {
    const save = slideIn(context, 5000).waiting(300);
    failureOf(() => save.click()).should.contain('it was still moving');
  });

  it("takes its time with animations: 'real'", () => {
    const user = context.newContext({ animations: 'real' });
    slideIn(user, 800).click();
    wait.until(() => user.js('window.took'));
    user.js('took').should.be.above(790);
  });
});

feature('A pause in an action', (context, browser, $) => {
  const editor = (onPaste) =>
    context.show(`<div contenteditable onpaste="const text = event.clipboardData.getData('text/plain'); ${onPaste}; return false"
      oninput="window.wasTyped = true">Old</div>`);

  it('ends when the page has no work left', () => {
    editor('');
    $('div').waiting(AN_HOUR).fill('New');
    $('div').should.have.text('New');
  });

  for (const [name, later] of Object.entries({
    'a timer': 'new Promise((go) => setTimeout(go, 300))',
    'a request': `fetch('/slow?delay=300')`,
    'an animation': 'this.animate({ opacity: 0.5 }, 300).finished',
  })) {
    it(`lasts while the page waits for ${name}`, () => {
      editor(`${later}.then(() => (this.textContent = text))`);
      $('div').waiting(AN_HOUR).fill('New');
      context.js('!!window.wasTyped').should.be.false;
    });
  }
});
