import { failureOf } from '../fixtures/pages';

feature('Which match', (context, browser, $) => {
  const BACKDROP = '<div style="position:fixed;inset:0;background:#0008"></div>';
  const pages = {
    hidden: (other, own) => `<div hidden>${other}</div>${own}`,
    inert: (other, own) => `<div inert>${other}</div>${own}`,
    'aria-hidden': (other, own) => `<div aria-hidden=true>${other}</div>${own}`,
    'behind a dialog': (other, own) =>
      `${other}<dialog id=d>${own}</dialog><script>d.showModal()</script>`,
    'in a dialog behind another': (other, own) =>
      `<dialog id=a>${other}</dialog><dialog id=b>${own}</dialog><script>a.showModal(); b.showModal()</script>`,
    'behind a backdrop': (other, own) =>
      `${other}${BACKDROP}<div style="position:fixed;top:40%">${own}</div>`,
    'far down behind a backdrop': (other, own) =>
      `<main><p style="margin-top:3000px">${other}</main>${BACKDROP}<div style="position:fixed;top:40%">${own}</div>`,
    'in a closed drawer': (other, own) =>
      `<nav style="position:fixed;left:100%">${other}</nav>${own}`,
    'left of the page': (other, own) =>
      `<div style="position:absolute;left:-9999px">${other}</div>${own}`,
    'on an earlier slide': (other, own) =>
      `<div style="width:300px;margin-left:400px;overflow:hidden"><div style="display:flex;translate:-300px"><p style="flex:0 0 300px">${other}<p style="flex:0 0 300px">${own}</div></div>`,
    'faded out': (other, own) => `<div style="opacity:0;pointer-events:none">${other}</div>${own}`,
  };
  for (const [name, page] of Object.entries(pages)) {
    it(`is not one that is ${name}, for an action, a read or an assertion`, () => {
      context.show(page('<input aria-label=Name value=other>', '<input aria-label=Name id=own>'));
      const field = $({ field: 'Name' });
      field.fill('Ann').should.have.value('Ann');
      [field.value, field.attr('id'), field.scope.attr('id'), field.first.value].should.eql([
        'Ann',
        'own',
        'own',
        'other',
      ]);
    });
  }

  const first = {
    'scrolled out of the window':
      '<p id=a style="margin-bottom:3000px">x<p>x<script>scrollTo(0, 3000)</script>',
    'scrolled out of its list':
      '<div id=s style="height:40px;overflow:auto"><p id=a style="height:500px">x<p>x</div><script>s.scrollTop = 600</script>',
    'far to the right': '<p id=a style="margin-left:3000px">x<p>x',
    'under a banner':
      '<p id=a>x<p style="margin-top:200px">x<div style="position:fixed;inset:0 0 auto;height:99px"></div>',
    'in an app that fills the window':
      '<div style="position:fixed;inset:0;overflow:auto"><p id=a style="margin-top:900px">x<p style="position:absolute;top:0">x</div>',
    'over a fixed background':
      '<div style="position:fixed;inset:0"></div><main style="position:relative"><p id=a style="margin-top:900px">x<p style="position:fixed;top:0">x</main>',
    'hidden, like all the others': '<p id=a hidden>x<p hidden>x',
  };
  for (const [name, html] of Object.entries(first)) {
    it(`is still the first where that is only ${name}`, () => {
      context.show(html);
      $('p').attr('id').should.equal('a');
    });
  }

  it('is not in a dialog that is fading away', () => {
    context.show(`<button onclick="window.hit = 'page'">Save</button>
      <div id=m style="position:fixed;inset:0;transition:opacity .5s" ontransitionend="this.remove()">
      <button style="margin:200px" onclick="window.hit = window.hit ? 'twice' : 'dialog'; m.style.opacity = 0">Save</button></div>`);
    $({ button: 'Save' }).click().click();
    context.js('hit').should.equal('page');
  });

  it('is in the viewport only where no ancestor clips it', () => {
    context.show(`<div style="width:200px;height:50px;overflow:hidden"><p id=in>a</p><p id=clipped style="margin-top:90px">b</p>
      <p id=fixed style="position:fixed;top:200px">c</p></div><p id=below style="margin-top:2000px">d</p><p id=gone hidden>e</p>`);
    for (const id of ['#in', '#fixed']) $(id).should.be.inViewport;
    for (const id of ['#clipped', '#below', '#gone', '#none']) $(id).should.not.be.inViewport;
    failureOf(() => $('#below').now.should.be.inViewport).should.contain(
      'Expected "#below" to be in the viewport: it was out of view',
    );
    $('#below').scrollIntoView().should.be.inViewport;
    $('#in').should.not.be.inViewport;
  });

  it('is not in the viewport in a frame that is not', () => {
    context.show('<iframe style="margin-top:2000px" srcdoc="<p>x</p>"></iframe>');
    const inner = $('iframe').frame()('p');
    inner.should.not.be.inViewport;
    inner.scrollIntoView().should.be.inViewport;
  });
});
