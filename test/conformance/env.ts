import { address } from './fixtures/pages';

export const config = {
  server: { command: 'node ../support/page-server.mjs' },
};

export const selectors = {
  tea: (kind) => ({ xpath: `//*[text()='${kind} tea']` }),
};

export const helpers = {
  show(html, options) {
    this.browser.visit(address(html, options));
  },
  /** The value of an expression in the page. */
  js(expression) {
    return this.browser.evaluate(`() => (${expression})`);
  },
};
