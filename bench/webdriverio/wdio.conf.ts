const args = [
  '--headless',
  '--disable-background-networking',
  ...(process.getuid() === 0 ? ['--no-sandbox'] : []),
];

export const config = {
  framework: 'mocha',
  reporters: ['dot'],
  logLevel: 'error',
  baseUrl: process.env.BENCH_URL,
  maxInstances: Number(process.env.BENCH_WORKERS),
  mochaOpts: { timeout: 300_000 },
  capabilities: [
    {
      browserName: 'chrome',
      'goog:chromeOptions': { binary: process.env.BENCH_BROWSER, args },
      'wdio:chromedriverOptions': { binary: process.env.BENCH_CHROMEDRIVER },
    },
  ],
};
