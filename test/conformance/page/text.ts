import { failureOf } from '../fixtures/pages';

feature('The text', (context, browser, $) => {
  const hiding = {
    'an attribute': '<b hidden>secret</b>',
    visibility: '<b style="visibility:hidden">secret</b>',
    'a collapsed box': '<div style="height:0;overflow:hidden"><p>secret</div>',
    'a size of nothing': '<b style="font-size:0">secret</b><p style="scale:0">secret</p>',
    'closed details': '<details><summary></summary>secret<p>secret</details>',
    'content-visibility': '<div style="content-visibility:hidden">secret</div>',
    "a picture's title": '<svg width=9 height=9><title>secret</title></svg>',
    "a canvas's fallback": '<canvas>secret</canvas>',
  };
  for (const [name, html] of Object.entries(hiding)) {
    it(`leaves out what is hidden by ${name}`, () => {
      context.show(`<main>Shown ${html}</main>`);
      $('main').should.have.text('Shown').and.not.contain.text('secret');
      $({ text: 'Shown' }).should.be.visible;
      $('main').filter({ text: 'secret' }).should.have.count(0);
      $('main').text.should.contain('secret');
    });
  }

  it('keeps what shows through a hidden parent', () => {
    context.show(
      '<main><div style="visibility:hidden">no <b style="visibility:visible">yes</b></div></main>',
    );
    $('main').should.have.text('yes');
  });

  const parting = {
    cells: '<table id=a><tr><td>1<td>2</table>',
    blocks: '<div id=a><p>1</p>2</div>',
    'a line break': '<p id=a>1<br>2</p>',
    'spaced items': '<p id=a style="display:flex;gap:9px"><span>1</span><span>2</span></p>',
    buttons: '<p id=a><button>1</button><button>2</button></p>',
  };
  for (const [name, html] of Object.entries(parting)) {
    it(`is parted by ${name}`, () => {
      context.show(html);
      $('#a').should.have.text('1 2').and.not.contain.text('12');
      $('body').should.not.contain.text(/12/);
      $({ text: '12' }).should.not.be.present;
    });
  }

  it('still matches as a whole with its blocks run together', () => {
    context.show('<ul><li>Milk</li><li>Tea</li></ul>');
    $('ul')
      .should.have.text('MilkTea')
      .and.have.text(/^MilkTea$/)
      .and.not.have.text(/kT/);
  });

  it('is not parted where letters touch', () => {
    context.show(
      '<p style="display:flex">Pay&nbsp;<span>$</span><span>5</span></p><h1><b style="display:inline-block">H</b><b style="display:inline-block">i</b>!</h1>',
    );
    $('p').should.contain.text('$5');
    $({ text: 'Hi!' }).should.be.visible;
  });

  it('matches as it is written and as it is transformed', () => {
    context.show(`<body style="text-transform:uppercase"><h1>Straße</h1><label>Name <input></label><button style="text-transform:inherit">Go on</button>
      <p style="text-transform:capitalize">it's o<b>k</b></p><i lang=tr>iyi</i>`);
    for (const selector of [
      { text: 'Straße' },
      { text: 'STRASSE' },
      { role: 'heading', name: 'STRASSE' },
      { field: 'NAME' },
      { field: 'Name' },
      { button: 'GO ON' },
      { button: 'Go on' },
      { text: "It's Ok" },
      { text: 'İYİ' },
    ])
      $(selector).should.be.visible;
    $('h1').should.have.text('STRASSE').and.not.have.text('straße');
    failureOf(() => $('body').now.should.not.contain.text('GO ON')).should.contain('its text was');
  });

  it('of a hidden element is what it would show, and hides no namesake around it', () => {
    context.show('<p hidden>Later <b hidden>still</b></p><h1>Title<span hidden>Title</span></h1>');
    $('p').should.have.text('Later');
    $({ text: 'Later' }).visible.should.be.false;
    $({ text: 'Title' }).should.be.visible;
  });

  it('has no visible text in a hidden element, but for what shows through', () => {
    context.show(`<div id=gone hidden><p>Saved</p></div>
      <div id=veiled style="visibility: hidden">Secret <b style="visibility: visible">Seen</b></div>`);
    $('#gone').should.contain.text('Saved').and.not.contain.visibleText('Saved');
    failureOf(() => $('#gone').now.should.have.visibleText('Saved')).should.contain(
      'it was hidden',
    );
    $('#veiled').should.have.visibleText('Seen').and.not.contain.visibleText('Secret');
  });

  it('counts the caption of an input that is a button as visible text', () => {
    context.show(
      '<form>Failed <input type=submit value="Retry now"><input type=reset><input type=button value=Gone hidden></form>',
    );
    $('form').should.have.text('Failed').and.have.visibleText('Failed');
    $('form').should.contain.visibleText('Retry now').and.contain.visibleText('Reset');
    $('form').should.not.contain.visibleText('Gone');
    $({ text: 'Retry now' }).should.be.visible.and.have.attr('type', 'submit');
  });
});
