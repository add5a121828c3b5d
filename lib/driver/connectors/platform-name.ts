/** One name for a browser on a system, whether Node or an endpoint has named them. */
export function platformName(browser: string, system: string): string {
  const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]+/g, '');
  const family = /darwin|mac/i.test(system) ? 'mac' : /^win/i.test(system) ? 'windows' : system;
  return `${/chrom|edge/i.test(browser) ? 'chromium' : plain(browser)}-${plain(family)}`;
}
