export const config = {
  baseUrl: process.env.BENCH_URL,
  isolate: 'test',
  recycle: process.env.BENCH_RECYCLE !== 'false',
  cache: process.env.BENCH_CACHE,
  browser: process.env.BENCH_BROWSER_NAME,
  viewport: { width: 1280, height: 720 },
};
