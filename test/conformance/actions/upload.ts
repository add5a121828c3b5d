import { failureOf } from '../fixtures/pages';

const NEW_INPUT = `Object.assign(document.createElement('input'), { type: 'file', onchange: show, oncancel: () => (window.cancelled = true) })`;
const page = (
  script,
) => `<button onclick="${script}">Attach</button><div><input id=f type=file hidden onchange="show(event)"></div><pre></pre>
  <script>const show = async ({ target: { files: [file] } }) => (document.querySelector('pre').textContent = file.name + (await file.text()).length)</script>`;

feature('upload through a button', (context, browser, $) => {
  const openers = {
    'a hidden input': 'f.click()',
    'an input that is not in the page': `${NEW_INPUT}.click()`,
    'one that gets an event': `${NEW_INPUT}.dispatchEvent(new MouseEvent('click'))`,
    'its picker, a moment later': 'setTimeout(() => f.showPicker(), 200)',
  };
  for (const [name, script] of Object.entries(openers)) {
    it(`that opens ${name}`, () => {
      context.show(page(script));
      $({ button: 'Attach' }).upload(__filename);
      $('pre').should.have.text(/^upload\.ts\d{4}$/);
      context
        .js('[window.cancelled, Object.hasOwn(HTMLInputElement.prototype, "click")]')
        .should.eql([undefined, false]);
    });
  }

  it('that leaves the page once it has the file', () => {
    context.show(
      `${page('f.click()')}<script>f.onchange = () => location.assign('/next')</script>`,
    );
    $('button').upload(__filename);
    $('h1').should.have.text('/next');
  });

  it('says why the files were not taken', () => {
    context.show(page('f.click()'));
    failureOf(() => $('button').upload([__filename, __filename])).should.contain(
      'it takes one file, not 2',
    );
    context.show(page(''));
    failureOf(() => $('button').upload(__filename)).should.contain(
      'a click on it opened no file chooser',
    );
  });
});
