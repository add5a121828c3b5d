// The page is in the address, so the examples pass offline and under any env file.
const PAGE =
  'data:text/html,<form onsubmit="out.value = `Hello, ${who.value}`; return false">' +
  '<label>Name <input id=who></label><button>Greet</button><output id=out></output></form>';

export const STARTER_FILES: Record<string, string> = {
  'env.ts': `import type { Config } from 'specford';

export const config: Config = {
  // To test an app that is running, so that visit('/') goes to it:
  // baseUrl: 'http://localhost:3000',
  // Or to have Specford start and stop it:
  // server: { command: 'npm run dev', url: 'http://localhost:3000' },
};
`,
  'features/example.ts': `import { feature } from 'specford';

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
`,
  'features/example.spec': `-- A page that needs no server. With your app set in env.ts, write "visit /:".
visit ${PAGE}:
  fill field 'Name' 'Ada'
  click button 'Greet'
  query output:
    text 'Hello, Ada' exists
`,
};

/** For editors and --typecheck. Running needs none. */
export function starterTsconfig(besideFeatures: boolean): string {
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    module: 'preserve',
    noEmit: true,
    skipLibCheck: true,
    types: ['specford'],
  };
  // The project's own file may define paths that the tests import through.
  const placement = besideFeatures
    ? { extends: '../tsconfig.json', include: ['.', '../env.ts'], exclude: [] }
    : { include: ['features', 'env.ts'] };
  const own = besideFeatures
    ? { ...compilerOptions, moduleResolution: 'bundler', rootDir: '..' }
    : compilerOptions;
  return `${JSON.stringify({ ...placement, compilerOptions: own }, null, 2)}\n`;
}
