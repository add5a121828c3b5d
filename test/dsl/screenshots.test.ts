import { readdirSync } from 'node:fs';
import { expectExit, project } from '../support/project';
import { inReport } from '../support/replay';

describe('Baselines', () => {
  const page = (colour) =>
    `<html lang=en><title>Shop</title><main><h1 style="color: ${colour}">Shop</h1><p style="width: 200px"></p></main>
     <script>setInterval(() => (document.querySelector('p').textContent = Date.now()), 5); document.querySelector('p').textContent = 0</script>`;
  const shop = () =>
    project({
      'env.js':
        "exports.config = { server: { static: 'site' }, viewport: { width: 400, height: 200 }, deviceScaleFactor: 2 }",
      'site/index.html': page('black'),
      'features/shop.spec': `visit /:
        page matchesScreenshot 'Startseite für 店' mask 'p' tolerance 0.01%
        selector 'h1' matchesScreenshot 'title'`,
    });
  const baselinesOf = ({ path }) =>
    readdirSync(path('features/shop.spec-screenshots')).map((name) =>
      name.replace(/-\w+\.png$/, ''),
    );

  it('fail while missing, are written on request, and then hold until the page changes', async () => {
    const app = shop();
    for (const _ of [1, 2])
      (await app.results()).errors
        .map((error) => /no baseline/.test(error))
        .should.eql([true, true]);
    app.has('features/shop.spec-screenshots').should.be.false;
    expectExit(await app.run('--update-screenshots'), 0).stderr.should.match(
      /^(Wrote features.*\.png\n){2}$/,
    );
    baselinesOf(app).should.eql(['Startseite für 店-chromium', 'title-chromium']);
    expectExit(await app.run('--update-screenshots'), 0).stderr.should.equal('');
    expectExit(await app.run(), 0);

    app.write('site/index.html', page('navy'));
    expectExit(await app.run('--wait 300 -R html -g Startseite'), 1).stdout.should.match(
      /\d+ pixels \([\d.]+%\) differed/,
    );
    await inReport(
      app.path('specford-results/report.html'),
      `it('shows the three pictures, and has a slider', () => {
         $('.comparison > div figcaption').should.have.texts(['Expected', 'Actual', 'Difference']);
         $({ role: 'slider' }).fill('20');
         $('.pair > div').should.contain.css('clip-path', '80%');
         browser.should.be.accessible;
       });`,
    );
    expectExit(await app.run('--update-screenshots'), 0).stderr.should.contain('Wrote');
    expectExit(await app.run(), 0);
  });

  it('are not written from a picture that keeps changing, and say when they are damaged', async () => {
    const app = shop();
    app.write('features/shop.spec', "visit /:\n  page matchesScreenshot 'restless'\n");
    (await app.results('--update-screenshots --wait 300')).errors[0].should.contain(
      'the picture kept changing',
    );
    app.write(
      `features/shop.spec-screenshots/restless-chromium-${process.platform.replace('darwin', 'mac')}.png`,
      'version https://git-lfs',
    );
    (await app.results()).errors[0].should.match(
      /restless-chromium-\w+\.png cannot be read as a PNG/,
    );
  });
});

describe('Accessibility', () => {
  it('goes by config.accessibility, and has observations', async () => {
    const { results } = project({
      'env.js':
        "exports.config = { server: { static: 'site' }, wait: 300, accessibility: { except: 'image-alt' } }",
      'site/index.html':
        '<html lang=en><title>Shop</title><main><h1>Shop <img src=a.png></h1><button></button></main>',
      'features/a.spec': `visit /:
        page isAccessible
        page isAccessible except 'button-name' 'region'
        selector 'h1' isAccessible
        selector 'h1' isAccessible only 'image-alt'`,
    });
    const { tests, errors } = await results();
    tests.map((test) => test[0]).should.eql(['✗', '✓', '✓', '✗']);
    errors
      .map((error) => /\n {2}([\w-]+):/.exec(error)[1])
      .should.eql(['button-name', 'image-alt']);
  });
});
