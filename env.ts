import type { Config, HelperDefinitions, SelectorDefinitions } from 'specford';

declare module 'specford' {
  interface Helpers {
    /**
     * Signs in through the form, and ends on the list of tasks.
     * @param name - Any name: the app makes an account for it.
     * @example context.signIn('Ann');
     */
    signIn(name: string): void;
  }
  interface Selectors {
    /** The checkbox of the task with this title. */
    task: string;
  }
}

export const config: Config = {
  server: { command: 'node --require ts-node/register support/server.ts', perWorker: true },
  mail: { smtp: {} },
  failOnPageError: true,
  users: {
    ann() {
      this.signIn('Ann');
    },
    ben() {
      this.signIn('Ben');
    },
    admin() {
      this.signIn('Admin');
    },
  },
  projects: {
    desktop: {},
    // Only Chromium can be a phone.
    phone: { browser: 'chromium', device: 'Pixel 7', skipTags: 'desktop-only' },
  },
};

export const selectors: SelectorDefinitions = {
  task: (title) => ({ field: title }),
};

export const helpers: HelperDefinitions = {
  signIn(name) {
    this.browser.visit('/sign-in');
    this.$({ field: 'Name' }).fill(name);
    this.$({ field: 'Password' }).fill('open sesame');
    this.$({ button: 'Sign in' }).click();
  },
};
