// The page is in the address, so the examples pass offline and under any env file.
const PAGE =
  'data:text/html,<form onsubmit="out.value = `Hello, ${who.value}`; return false">' +
  '<label>Name <input id=who></label><button>Greet</button><output id=out></output></form>';

export const starterEnv = (entry: string): string => `import type { Config } from '${entry}';

export const config: Config = {
  // To test an app that is running, so that visit('/') goes to it:
  // baseUrl: 'http://localhost:3000',
  // Or to have Specford start and stop it:
  // server: { command: 'npm run dev', url: 'http://localhost:3000' },
};
`;

export const starterFeature = (entry: string): string => `import { feature, it } from '${entry}';

// A page that needs no server. With your app set in env.ts, visit a path such as '/'.
const page =
  '${PAGE}';

feature('Greeting', (context, browser, $) => {
  it('greets by name', () => {
    browser.visit(page);
    $({ field: 'Name' }).fill('Ada');
    $({ button: 'Greet' }).click();
    $('output').should.have.text('Hello, Ada');
  });
});
`;

export const STARTER_SPEC = `-- A page that needs no server. With your app set in env.ts, write "visit /:".
visit ${PAGE}:
  fill field 'Name' 'Ada'
  click button 'Greet'
  query output:
    text 'Hello, Ada' exists
`;
