import { failureOf } from '../fixtures/pages';

feature('Reads', (context, browser, $) => {
  it('gives plain values', () => {
    context.show(
      `<title> Shop </title><h1 style="color:red" data-n=1> A  <b>b</b></h1><input value=v disabled><input id=c type=checkbox checked>`,
    );
    $('title').text.should.equal(' Shop ');
    $('h1').text.should.equal(' A  b');
    $('h1').attr('data-n').should.equal('1');
    expect($('h1').attr('none')).to.equal(null);
    $('h1').style('color').should.equal('rgb(255, 0, 0)');
    $('h1').style('fontWeight').should.equal('700');
    [
      $('input').value,
      $('input').enabled,
      $('#c').checked,
      $('h1').visible,
      $('title').visible,
    ].should.eql(['v', false, true, true, false]);
    browser.title.should.equal('Shop');
  });

  it('answers present, length and is.* at once, and waits for the element in other reads', () => {
    context.show(
      `<script>window.add = () => setTimeout(() => document.body.innerHTML = '<p>late</p>', 400)</script><body>`,
    );
    const { is } = $('p');
    [$('p').present, $('p').length, is.present(), is.visible(), is.checked()].should.eql([
      false,
      0,
      false,
      false,
      false,
    ]);
    context.js('add()');
    $('p').text.should.equal('late');
    [is.present(), is.visible()].should.eql([true, true]);
    failureOf(() => $('h2').now.text).should.equal(
      'Could not read "text" of "h2": no such element.\n  Page text: late',
    );
  });

  const visibility = {
    '<p id=a style="visibility:hidden">x</p>': false,
    '<div hidden><p id=a>x</p></div>': false,
    '<details><p id=a>x</p></details>': false,
    '<div style="height:0;overflow:hidden"><p id=a>x</p></div>': false,
    '<p id=a style="display:contents"></p>': false,
    '<div id=a></div>': false,
    '<div id=a><p style="float:left">x</p></div>': true,
    '<div style="height:0;overflow:hidden"><p id=a style="position:fixed">x</p></div>': true,
    '<div style="visibility:hidden"><p id=a style="visibility:visible">x</p></div>': true,
    '<p id=a style="margin-top:5000px">x</p>': true,
    '<select><option>x<option id=a>y</select>': true,
  };
  for (const [html, visible] of Object.entries(visibility)) {
    it(`takes ${html} for ${visible ? 'visible' : 'hidden'}`, () => {
      context.show(html);
      $('#a').visible.should.equal(visible);
    });
  }

  it('returns nothing thenable, and minds no needless await', async () => {
    context.show('<button>x</button>');
    for (const value of [
      context,
      browser,
      $('button'),
      $('button').click(),
      $('button').should.be.present,
    ]) {
      expect(value.then).to.equal(undefined);
    }
    (await (await $('button')).text).should.equal('x');
  });

  it('gives the box of an element where its animation has brought it', () => {
    context.show(`<style>@keyframes go { to { translate: 600000px } }</style>
      <p style="position: absolute; left: 0; width: 9px; animation: go 600s linear">A</p>`);
    const since = $('p').box.x;
    wait.until(() => $('p').box.x > since + 500);
  });
});
