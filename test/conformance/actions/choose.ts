import { failureOf } from '../fixtures/pages';

feature('check, select and submit', (context, browser, $) => {
  it('checks and unchecks only when that changes something', () => {
    context.show('<input type=checkbox onchange="window.n = (window.n || 0) + 1">');
    $('input').check().check().checked.should.be.true;
    $('input').uncheck().uncheck().checked.should.be.false;
    context.js('n').should.equal(2);
  });

  const styled = {
    'clipped away':
      '<label><input type=checkbox style="position:absolute;clip:rect(0 0 0 0);width:1px;height:1px">Agree</label>',
    'off the page':
      '<input id=c type=checkbox style="position:absolute;left:-9999px"><label for=c>Agree</label>',
    'under its label':
      '<input id=c type=checkbox><label for=c style="position:absolute;left:0;width:99px">Agree</label>',
    transparent: '<input type=checkbox style="opacity:0" aria-label=Agree>',
    'with a link in the middle of its label': `<input id=c type=checkbox hidden aria-label=Agree><label for=c>I <a href=/terms>accept the terms</a> too</label>`,
    'made of a div': `<div role=checkbox aria-checked=false onclick="this.ariaChecked = 'true'">Agree</div>`,
    'that the page confirms late':
      '<label><input type=checkbox onclick="setTimeout(() => this.checked = true, 200); return false">Agree</label>',
  };
  for (const [name, html] of Object.entries(styled)) {
    it(`checks a box ${name}`, () => {
      context.show(html);
      $({ field: 'Agree' }).check().checked.should.be.true;
    });
  }

  it('checks a box that then leaves its list, and no other', () => {
    context.show('<input type=checkbox onchange="this.remove()"><input type=checkbox>');
    $('input').check();
    $('input').should.have.count(1).and.not.be.checked;
  });

  it('says why a box cannot be set', () => {
    context.show(
      '<input id=a type=checkbox onclick="return false"><input id=b type=checkbox disabled><input id=r type=radio checked><p>x</p>',
    );
    failureOf(() => $('#a').now.check()).should.equal(
      'Could not check "#a": it was clicked, but stayed unchecked.',
    );
    failureOf(() => $('#b').now.check()).should.contain('it was disabled');
    failureOf(() => $('#r').uncheck()).should.contain('a radio button cannot be unchecked');
    failureOf(() => $('p').check()).should.contain('<p>x</p> is not a checkbox');
  });

  it('selects by text before value, with one change event', () => {
    context.show(
      '<select onchange="window.n = (window.n || 0) + 1"><option>-<option value=Peru>Chile<option value=pe> Peru </select>',
    );
    $('select').select('Peru').value.should.equal('pe');
    $('select').select('pe');
    context.js('n').should.equal(1);
    $({ option: 'Chile' }).check().should.be.checked;
  });

  it('selects several, and waits for an option', () => {
    context.show(
      `<select id=s multiple><option selected>a<option>b</select><script>setTimeout(() => s.add(new Option('c')), 200)</script>`,
    );
    $('#s').select(['b', /c/]);
    context.js('[...s.selectedOptions].map((option) => option.text)').should.eql(['b', 'c']);
  });

  it('says why an option cannot be selected', () => {
    context.show(
      '<select id=a onchange="selectedIndex = 0"><option>x<option>y<option disabled>z</select><select id=b disabled><option>x</select>',
    );
    failureOf(() => $('#a').now.select('y')).should.equal(
      'Could not select "y" in "#a": the page set it back to "x".',
    );
    failureOf(() => $('#a').now.select('z')).should.contain('the option "z" was disabled');
    failureOf(() => $('#a').now.select('w')).should.contain(
      'it had no option "w".\n  Options:\n    <option>x</option>',
    );
    failureOf(() => $('#a').select(['x', 'y'])).should.contain('it takes one option, not 2');
    failureOf(() => $('#b').now.select('x')).should.contain('it was disabled');
  });

  const forms = {
    'with a button, sending its value': [
      '<button name=by value=button>Go</button>',
      'q=1&by=button',
    ],
    'without one': ['', 'q=1'],
    'with a control named submit': ['<input name=submit value=x>', 'q=1&submit=x'],
  };
  for (const [name, [html, body]] of Object.entries(forms)) {
    it(`submits a form ${name}`, () => {
      context.show(
        `<form method=post action="/echo?delay=100"><input type=hidden name=q value=1>${html}</form>`,
      );
      $('form').submit();
      JSON.parse($('pre').now.text).body.should.equal(body);
    });
  }

  it('says why a form was not submitted', () => {
    context.show(
      '<form id=a><input name=email required><button>Go</button></form><form id=b><button disabled>Go</button></form>',
    );
    failureOf(() => $('#a').submit()).should.match(
      /^Could not submit "#a": the browser rejected <input name="email">: \w/,
    );
    failureOf(() => $('#b').now.submit()).should.contain('its submit button was disabled');
  });

  for (const [verb, checked] of [
    ['check', true],
    ['uncheck', false],
  ]) {
    for (const underneath of ['', 'checked']) {
      it(`${verb}s a box that is partly checked, and ${underneath || 'unchecked'} underneath`, () => {
        context.show(
          `<input id=all type=checkbox ${underneath}><script>document.all.all.indeterminate = true</script>`,
        );
        $('input')[verb]();
        context
          .js(`['checked', 'indeterminate'].map((name) => document.all.all[name])`)
          .should.eql([checked, false]);
      });
    }
  }
});
