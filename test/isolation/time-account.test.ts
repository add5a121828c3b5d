import { expectExit, PAGES_ENV, project } from '../support/project';

describe('NODE_DEBUG=specford-time', () => {
  const made = () =>
    project({
      'env.js': PAGES_ENV,
      'features/a.js': `feature('F', (context, browser, $) => it('drags', () => {
        for (const onMove of ['a.style.marginLeft = event.y + "px"', '']) {
          browser.visit('/?html=' + encodeURIComponent(\`<body style="user-select:none" onmousemove='if (event.buttons) { \${onMove} }'>
            <p id=a>Milk</p><p id=b style="margin-top:200px">Basket</p>\`));
          $('#a').dragTo($('#b'));
        }
      }));`,
    });

  it('says what each call waited for, which for a drag is a long press only if the page did not follow', async () => {
    const { stderr } = expectExit(await made().results([], { NODE_DEBUG: 'specford-time' }), 0);
    const calls = [...stderr.matchAll(/^Time: (.*)$/gm)].map(([, line]) => JSON.parse(line));
    const waitsOf = (name) =>
      calls.filter(({ call }) => call === name).map(({ spent }) => Object.keys(spent));
    waitsOf('visit')[0].should.include('a navigation');
    waitsOf('drag')
      .map((waits) => waits.includes('a long press'))
      .should.eql([false, true]);
  });

  it('says nothing unasked', async () => {
    expectExit(await made().results([]), 0).stderr.should.not.contain('Time:');
  });
});
