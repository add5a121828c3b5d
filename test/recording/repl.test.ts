import { PAGES_ENV, eventually, expectExit, project, requireCommands } from '../support/project';
import { inTerminal } from '../support/terminal';
import { useScreen } from './screen';

const PAGE = `/?${new URLSearchParams({
  html: `<title>Shop</title><input aria-label=Name id=who><button onclick="out.textContent = 'Hello ' + who.value">Greet</button><p id=out></p>`,
})}`;

describe('The window of specford repl', () => {
  const screen = useScreen();
  let made, terminal, window;
  beforeEach(async function () {
    requireCommands(this, 'script');
    made = project({ 'env.js': PAGES_ENV });
    terminal = inTerminal(made, `repl '${PAGE}'`, { DISPLAY: screen.DISPLAY });
    await terminal.prompt();
    window = await eventually(async () => (await screen.windows('^Shop'))[0], 'a window');
    await screen.x('windowfocus', '--sync', window);
  });
  afterEach(() => (terminal?.send('\u0004'), terminal?.ended));

  it('shows the page that the lines work on, and that a person can use too', async () => {
    (await terminal.type("fill field 'Name' 'Ann'")).should.contain('ok');
    await screen.x('type', '--delay', 40, 'ie');
    (await terminal.type("$('#who').should.have.value('Annie')")).should.contain('ok');
    (await terminal.type('.outline')).should.contain("field 'Name' = 'Annie'");
  });

  it('can be closed, and the lines so far are still saved', async () => {
    for (const line of [
      "fill field 'Name' 'Ann'",
      "click button 'Greet'",
      "text 'Hello Ann' exists",
    ])
      (await terminal.type(line)).should.contain('ok');
    await screen.x('key', 'ctrl+w');
    await eventually(
      async () => (await screen.windows('^Shop')).length === 0,
      'the window to close',
    );
    (await terminal.type("click button 'Greet'")).should.contain('the tab was closed');
    (await terminal.type('.save features/greeting.spec')).should.contain('Saved 4 lines');
    expectExit(await made.run('features'), 0);
  });
});
