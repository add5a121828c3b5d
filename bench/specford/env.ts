export const config = {
  baseUrl: process.env.BENCH_URL,
  isolate: 'test',
  viewport: { width: 1280, height: 720 },
};
