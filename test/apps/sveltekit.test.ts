import { rmSync } from 'node:fs';
import { expectExit } from '../support/project';
import { adopt } from './adopt';

describe('A SvelteKit app', () => {
  const { write, path, specford } = adopt('sveltekit', { output: 'build' });

  it('passes a feature, with the variables that the env file loads', async () => {
    write('.env.test', 'DATABASE=test');
    write(
      'env.ts',
      `import dotenv from 'dotenv';
       dotenv.config({ path: '.env.test', quiet: true });
       export const config = { server: { command: 'HOST=127.0.0.1 ORIGIN=http://127.0.0.1:$PORT node build' } };`,
    );
    write(
      'features/greeting.ts',
      `import { greet } from '$lib/greet';
       feature('Greeting', (context, browser, $) => {
         it('shares a session with requests', () => {
           const headers = { accept: 'text/html' };
           context.http.post('/', { form: { name: 'Ann' }, headers }).body.should.contain(greet('Ann'));
           browser.visit('/');
           $('h1, p').should.have.texts([greet('Ann'), 'test']);
           $({ field: 'Name' }).fill('Bob').press('Enter');
           context.http.get('/').body.should.contain(greet('Bob'));
         });
       });`,
    );
    expectExit(await specford('features/greeting.ts', '--typecheck'), 0);
  });

  it('runs with a warning before its tsconfig is generated', async () => {
    rmSync(path('.svelte-kit'), { recursive: true });
    expectExit(await specford('features/example.ts'), 0).stderr.should.match(
      /^Warning: tsconfig.json extends .*\.svelte-kit\/tsconfig.json, which is not there/,
    );
  });
});
