import { failureOf } from '../fixtures/pages';

/** Control+A in a block that is empty or all selected takes every block, as block editors have it. */
const post = (texts, more = '') => `<div id=post></div><script>
  const draw = (texts) => (post.innerHTML = texts.map((text) => '<p contenteditable style="min-height:1em">' + text + '</p>').join(''));
  draw(${JSON.stringify(texts)});
  let hasAll = false;
  post.onkeydown = (event) => {
    if (hasAll && event.key === 'Delete') return draw(['']), (hasAll = false);
    if (event.ctrlKey && event.key === 'a' && String(getSelection()) === event.target.textContent) return !(hasAll = true);
  };
  post.onpaste = (event) => hasAll ? (draw([event.clipboardData.getData('text')]), (hasAll = false)) : true;
  ${more}</script>`;

feature('fill in a document of blocks', (context, browser, $) => {
  const blocks = () => context.js(`[...document.querySelectorAll('p')].map((p) => p.textContent)`);

  for (const [name, first, text] of [
    ['fills a block', 'Two', 'New'],
    ['fills an empty block', '', 'New'],
    ['clears a block', 'Two', ''],
    ['clears an empty block', '', ''],
  ]) {
    it(`${name}, and no other`, () => {
      context.show(post(['One', first, 'Three']));
      $('p')[1].fill(text);
      blocks().should.eql(['One', text, 'Three']);
    });

    it(`${name} of a single editor, and no other`, () => {
      context.show(`<div contenteditable><p>One</p><p>${first || '<br>'}</p><p>Three</p></div>`);
      $('p')[1].fill(text);
      blocks().should.eql(['One', text, 'Three']);
    });
  }

  it('keeps a picture beside the only block', () => {
    context.show(post(['One'], `post.append(new Image(9, 9))`));
    $('p').fill('New');
    $('img').should.be.present;
  });

  it('enters nothing where the page extends the selection', () => {
    context.show(
      post(
        ['One', 'Two'],
        `document.onselectionchange = () => String(getSelection()) === 'Two' && getSelection().selectAllChildren(post)`,
      ),
    );
    failureOf(() => $('p')[1].fill('New')).should.contain('extended the selection to other blocks');
    blocks().should.eql(['One', 'Two']);
  });

  for (const [name, harm] of Object.entries({
    removes: 'post.firstChild.remove()',
    empties: `post.firstChild.textContent = ''`,
    overwrites: 'post.firstChild.textContent = post.lastChild.textContent',
  })) {
    it(`fails where the page ${name} a neighbour`, () => {
      context.show(post(['One', 'Two'], `post.oninput = () => ${harm}`));
      failureOf(() => $('p').last.fill('New')).should.contain(
        'changed another block too, which held "One"',
      );
    });
  }

  it('fails where the page changes the rest of the editor', () => {
    context.show(
      `<div contenteditable oninput="firstChild.textContent = 'On'"><p>One</p><p>Two</p></div>`,
    );
    failureOf(() => $('p').last.fill('New')).should.contain('changed the text around it too');
  });

  it('lets the page draw the blocks again, and another field follow', () => {
    context.show(
      `<textarea id=source>Two</textarea>${post(['One', 'Two'], `post.oninput = () => { source.value = post.lastChild.textContent; post.firstChild.replaceWith(post.firstChild.cloneNode(true)) }`)}`,
    );
    $('p').last.fill('New');
    $('textarea').should.have.value('New');
  });

  for (const [name, html] of Object.entries({
    inputs: `<div oninput="event.target.value || event.target.remove()"><input value=One><input value=Two></div>`,
    blocks: post(
      ['One', 'Two'],
      `post.oninput = ({ target }) => target.textContent || draw(['Two'])`,
    ),
  })) {
    it(`clears one of some ${name} that then goes, and not the one that takes its index`, () => {
      context.show(html);
      $('input, p').first.clear();
      $('input, p').should.have.value('Two');
    });
  }
});
