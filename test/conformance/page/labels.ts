import { failureOf } from '../fixtures/pages';

const UNSEEN =
  'style="position:absolute;width:1px;height:1px;overflow:hidden;clip-path:inset(50%)"';

feature('What a person reads', (context, browser, $) => {
  const ids = (selector) => [...$(selector)].map((element) => element.attr('id'));

  for (const [name, html] of Object.entries({
    'a label that ends in a link': '<label for=a>City <a href=#>Clear</a></label><input id=a>',
    'a label that ends in a hint': '<label>City<div>Where you live</div><input id=a></label>',
    'a label whose "for" names nothing':
      '<div><label for=x>Name</label><div><input></div></div><div><label for=y>City:</label><div><input id=a></div></div>',
    'a label with a hint under it': '<label>City</label><p>Where you live</p><input id=a>',
    'a label that was copied with its "for"':
      '<p><label for=b>Name</label><input id=b><p><label for=b>City</label><input id=a>',
    'a label after its field': '<input><label>Name</label><input id=a><label>City</label>',
    "a label for its field's wrapper":
      '<label for=w>City</label><hr><b>Pick</b><div id=w><input id=a></div>',
    'aria-labelledby on its wrapper':
      '<p id=l>City</p><input><div aria-labelledby=l><select id=a></select><input hidden></div>',
    'the cell before it': '<table><tr><td>Name<td><input><tr><td>City *<td><input id=a> km</table>',
    'bare words before it': 'Name: <input> City: <input id=a> Zip: <input>',
    'the words after a checkbox': 'Show <input type=checkbox> Name <input type=checkbox id=a> City',
    'the words before a checkbox': 'Name <input type=checkbox> City <input type=checkbox id=a>',
    'a label with words for screen readers': `<label for=a>City<span ${UNSEEN}> (required)</span></label><input id=a>`,
  })) {
    it(`finds a field by ${name}`, () => {
      context.show(html);
      ids({ field: 'City' }).should.eql(['a']);
    });
  }

  for (const [name, html] of Object.entries({
    'that stand before two fields': '<label>City</label><input><input>',
    'before a field that has a label': '<p>City</p><input id=b><label for=b>Name</label>',
    'that are far above': '<p style="margin-bottom:200px">City</p><input>',
    'of another row': '<table><tr><td>City<tr><td><input></table>',
    'of a button': '<button>City</button><input>',
  })) {
    it(`takes no field for words ${name}`, () => {
      context.show(html);
      ids({ field: 'City' }).should.eql([]);
    });
  }

  it('prefers a field that its label is tied to, unless that cannot be used', () => {
    context.show('<label>City</label><input id=a><label>City <input id=b></label>');
    ids({ field: 'City' }).should.eql(['b']);
    context.show('<label for=a>City</label><input id=a hidden><input id=b>');
    ids({ field: 'City' }).should.eql(['a']);
    context.show(
      `<label>City <input id=b></label><dialog id=d><label>City</label><input id=a></dialog><script>d.showModal()</script>`,
    );
    $({ field: 'City' }).fill('Lima').attr('id').should.equal('a');
  });

  it('goes on finding a field by a placeholder that it loses with the focus', () => {
    context.show(
      `<input placeholder=Search onfocus="placeholder = ''" onkeydown="document.title = event.key">`,
    );
    $({ field: 'Search' }).fill('tea').press('Enter').clear().blur();
    browser.now.should.have.title('Delete');
    ids({ field: 'Search' }).should.eql([]);
  });

  it('types in the box that a page shows for a field which it keeps out of reach', () => {
    for (const hiding of ['hidden', 'tabindex=-1 style="position:absolute;opacity:0"']) {
      context.show(
        `<label for=to>To</label><div><input id=to name=to ${hiding}><ul><li>ann<li><input id=a></ul></div>`,
      );
      $({ field: 'To' }).type('bob');
      $('#a').now.should.have.value('bob');
    }
    context.show('<label for=to>To</label><input id=to hidden><div><input name=cc></div>');
    failureOf(() => $({ field: 'To' }).now.type('bob')).should.contain('it was hidden');
  });

  it('finds a control by its visible words, and by all of them', () => {
    context.show(`<h3 id=a>Menus<span ${UNSEEN}> Press Enter</span></h3>
      <a id=b href=#><span style="position:absolute;left:-9999px">Go to </span>Posts</a>
      <button id=c><span ${UNSEEN}>Close</span></button><p id=d><span ${UNSEEN}>Busy</span></p>`);
    ids({ text: 'Menus' }).should.eql(['a']);
    ids({ text: 'Menus Press Enter' }).should.eql(['a']);
    ids({ role: 'heading', name: 'Menus' }).should.eql(['a']);
    ids({ link: 'Posts' }).should.eql(['b']);
    ids({ button: 'Close' }).should.eql(['c']);
    $('#a').should.have.text('Menus');
    $('#d').now.should.not.have.text('');
  });

  it('blames the part of a query that failed', () => {
    context.show('<table><tr><td>Tea<td><button>Remove</button></table>');
    const reasonOf = (query) => /: ([^:]*)\.$/m.exec(failureOf(() => query.now.click()))[1];
    const remove = { button: 'Remove' };
    reasonOf($({ role: 'dialog' }).find(remove)).should.equal('there was no dialog to look in');
    reasonOf($('.cart').find('tr').find(remove)).should.equal('there was no ".cart" to look in');
    reasonOf($('tr').filter({ text: 'Milk' }).find(remove)).should.equal(
      'no "tr" had the text "Milk"',
    );
    reasonOf($('tr').filter({ hasNot: remove }).find('td')).should.equal(
      'each "tr" held button "Remove"',
    );
    reasonOf($(remove).closest('li').find('a')).should.equal('no "li" was around button "Remove"');
    reasonOf($(remove)[1]).should.equal(
      'no such button, since there was only 1 of button "Remove"',
    );
    reasonOf($('tr').find({ link: 'Edit' })).should.equal('no such link');
  });

  it('gives a near miss by the name that would have worked', () => {
    context.show(
      '<label for=d>Due date of it</label><input id=d><nav aria-label="Main menu">x</nav>',
    );
    failureOf(() => $({ field: 'Due date' }).now.fill('x')).should.contain(
      '<input id="d">   { field: "Due date of it" }',
    );
    failureOf(() => $({ role: 'navigation', name: 'Main' }).now.hover()).should.contain(
      '{ role: "navigation", name: "Main menu" }',
    );
  });
});
