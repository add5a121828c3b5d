import { ROOT } from './project';

/** An env file for the example app. `more` is code for further keys of its config. */
export const exampleEnv = (more = '', server = '') => `exports.config = {
  server: { command: 'node --require ts-node/register support/server.ts', cwd: ${JSON.stringify(ROOT)}, ${server} },
  mail: { smtp: {} }, wait: 1000, ${more} };
  exports.helpers = { signIn(name, password = 'open sesame') {
    this.browser.visit('/sign-in');
    this.$({ field: 'Name' }).fill(name);
    this.$({ field: 'Password' }).fill(password);
    this.$({ button: 'Sign in' }).click();
  },
  async note(text) { await new Promise(setImmediate); require('fs').appendFileSync('notes', text + ' '); return text.length; } };`;
