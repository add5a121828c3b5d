import { defineConfig } from '@playwright/test';

export default defineConfig({
  testMatch: '*.ts',
  testIgnore: 'playwright.config.ts',
  reporter: 'dot',
  outputDir: 'test-results',
  timeout: 300_000,
  use: {
    baseURL: process.env.BENCH_URL,
    viewport: { width: 1280, height: 720 },
    trace: 'off',
    actionTimeout: 15_000,
    launchOptions: { executablePath: process.env.BENCH_BROWSER },
  },
});
