import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { useScreen } from '../recording/screen';
import { fromConda } from '../support/conda';
import { expectExit, project, requireCommands, ROOT, start } from '../support/project';

const WORKSPACE = {
  'package.json': '{ "devDependencies": { "specford": "*" } }',
  'env.js': `require('fs').appendFileSync(__dirname + '/loads.txt', '.');
exports.config = { server: { static: 'site' }, wait: 500, projects: { wide: {}, narrow: { viewport: { width: 400, height: 600 } } } };
exports.helpers = { openShop() { this.browser.visit('/'); } };`,
  'site/index.html': `<title>Shop</title><h1>Shop</h1><button onclick="total.textContent = '1 item'">Add</button><p id="total">No items</p>
<style>@media (max-width: 500px) { aside { display: none } }</style><aside>Offers</aside>`,
  'features/cart.spec': `-- The cart of the shop
scenario 'Adding':
  do openShop
  click button 'Add'
  text '1 item' exists

scenario 'Offers':
  visit /:
    text 'Offers' exists

scenario 'Words':
  visit /:
    text word exists
  examples:
    | word |
    | Shop |
    | Nope |
`,
  'features/title.ts': `feature('Title', (context, browser) => {
  it('is there', () => {
    browser.visit('/');
    browser.should.have.title('Shop');
  });
});
`,
  'features/guide.feature.md':
    "# Guide\n\n## Opening\n\n```spec\nvisit /:\n  heading 'Shop' exists\n```\n",
};

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.reduceMotion': 'on',
  'chat.disableAIFeatures': true,
  'files.autoSave': 'off',
  'git.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
  'testing.automaticallyOpenTestResults': 'neverOpen',
};

describe('The VS Code extension', () => {
  const screen = useScreen();

  it('is installed from its package, and edits, runs, debugs and records tests', async function () {
    const [unshare, ip] = requireCommands(this, 'unshare', 'ip', 'chromium');
    const node = await fromConda(this, 'code-server', 'bin/node', 'code-server');
    const made = project({
      ...Object.fromEntries(
        Object.entries(WORKSPACE).map(([name, text]) => [`shop/${name}`, text]),
      ),
      'editor/User/settings.json': JSON.stringify(SETTINGS),
      'editor/config.yaml': 'auth: none\n',
    });
    mkdirSync(made.path('shop/node_modules'));
    symlinkSync(ROOT, made.path('shop/node_modules/specford'));
    // code-server looks up a telemetry host whatever its flags say, so it gets a network of loopback alone.
    const running = start(
      unshare,
      [
        ...(process.getuid() === 0 ? [] : ['--map-root-user']),
        ...['--net', 'sh', '-c', '"$0" link set lo up && exec "$@"', ip],
        ...[process.execPath, join(ROOT, 'bin/specford.js')],
        ...[join(__dirname, 'in-vscode'), '--bail', '--results', process.env.RESULTS ?? 'results'],
      ],
      {
        cwd: made.folder,
        env: {
          DISPLAY: screen.DISPLAY,
          CODE_SERVER: dirname(dirname(node)),
          VSIX: join(ROOT, 'editors/vscode/specford.vsix'),
        },
      },
    );
    expectExit(await running.ended, 0).stdout.should.match(/\b7 passing/);
  });
});
