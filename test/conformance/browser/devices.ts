import { failureOf, gap } from '../fixtures/pages';

feature('A device', { isolate: 'test' }, (context) => {
  const FITS = '<meta name=viewport content="width=device-width, initial-scale=1">';
  const SAYS = `onclick="this.textContent = 'Pressed'"`;
  const holding = (options, html) => {
    const user = context.newContext(options);
    user.show(html);
    return user;
  };
  const phone = (html) => holding({ device: 'Pixel 7' }, html);
  const onlyLocalChromium = (test) => {
    gap(
      test,
      ['firefox', 'webkit', 'grid'],
      () => phone('Here'),
      'does not support the option device',
    );
  };

  it('has its size, scale, touch screen and user agent, and lays a page out as a phone does', function () {
    onlyLocalChromium(this);
    const facts = `[innerWidth, innerHeight, devicePixelRatio, screen.width, screen.orientation.type, navigator.maxTouchPoints > 0, matchMedia('(hover: none)').matches]`;
    const user = phone(FITS);
    user.js(facts).should.eql([412, 915, 2.625, 412, 'portrait-primary', true, true]);
    user.js('navigator.userAgent').should.match(/Android.*Pixel 7.*Mobile/);
    user.browser
      .popup(() => user.js(`void open('/')`))
      .evaluate(() => screen.width)
      .should.equal(412);
    user.show('<p>No viewport tag');
    user.js('document.documentElement.clientWidth').should.equal(980);
    holding({ device: 'iPad Mini landscape', deviceScaleFactor: 1 }, FITS)
      .js(facts)
      .should.eql([1024, 768, 1, 1024, 'landscape-primary', true, true]);
    holding({}, FITS)
      .js('[innerWidth, screen.orientation.type]')
      .should.eql([1280, 'landscape-primary']);
  });

  it('is worked by mouse and by touch, on a page that is zoomed out or wider than the screen', function () {
    onlyLocalChromium(this);
    const far = `<div style="width: 900px; height: 2500px; position: relative">
      <button id=a ${SAYS} style="position: absolute; right: 0; top: 0">A</button>
      <button id=b ${SAYS} style="position: absolute; right: 0; bottom: 0">B</button>
      <button id=c ${SAYS} style="position: absolute; left: 0; top: 1400px">C</button>
      <button id=e ${SAYS} style="position: absolute; left: 0; top: 1250px">E</button>
      <input aria-label=Note style="position: absolute; left: 600px; top: 1900px">
      <iframe style="position: absolute; left: 500px; top: 1200px" srcdoc="<button onclick=this.remove()>In</button>"></iframe></div>
      <button id=d ${SAYS} style="position: fixed; right: 0; bottom: 0">D</button>`;
    for (const head of ['', FITS]) {
      const { $ } = phone(head + far);
      for (const id of ['#a', '#c', '#d']) $(id).click().should.have.text('Pressed');
      $({ field: 'Note' }).fill('Far').should.have.value('Far');
      $('iframe').frame()('button').click().should.not.be.present;
      $('#e').click().should.have.text('Pressed');
      $('#d').evaluate((button) => button.remove());
      $('#b').tap().should.have.text('Pressed');
    }
  });

  it('is refused by a name that is none', () => {
    failureOf(() => context.newContext({ device: 'Pixel7' })).should.match(
      /options.device must be a phone or a tablet, not 'Pixel7'. Did you mean "Pixel 7"\? The devices are .*iPad/,
    );
  });
});
