import { cpSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inflateSync } from 'node:zlib';
import { project } from './project';

/** A report's resources, unpacked. */
export function resourcesIn(report) {
  const json = /id="resources">(.*?)<\/script>/s.exec(report)[1];
  return Object.entries(JSON.parse(json)).map(([reference, { type, data }]) => ({
    reference,
    type,
    text: inflateSync(Buffer.from(data, 'base64')).toString(),
  }));
}

/**
 * Runs tests on a report from disk. They have `page(n)`, a `$` for a user's snapshot, `ready()`, and
 * `looksLike(name)`, which compares the snapshot with one of `pictures`.
 */
export async function inReport(file, tests, { args = [], pictures = {}, options = {} } = {}) {
  const viewer = project({
    'env.js': 'exports.config = { failOnPageError: true, wait: 10_000 }',
    'features/report.js': `feature('Report', ${JSON.stringify(options)}, (context, browser, $) => {
      const page = (index = 0) => $('.screen iframe').at(index).frame();
      const ready = () => $('.replay').first.should.have.attr('aria-busy', 'false');
      const looksLike = (name, options) => {
        browser.evaluate(() => {
          document.querySelector('.screen iframe').style.cssText += ';position: fixed; z-index: 9; transform: none';
          document.documentElement.style.overflow = 'hidden';
        });
        browser.should.matchScreenshot(name, options);
      };
      beforeEach(() => browser.visit(${JSON.stringify(pathToFileURL(file))}));
      ${tests}
    });`,
  });
  const platform = `${['firefox', 'webkit'].find((name) => args.includes(name)) ?? 'chromium'}-${process.platform.replace('darwin', 'mac')}`;
  for (const [name, picture] of Object.entries(pictures)) {
    const baseline = viewer.path(`features/report.js-screenshots/${name}-${platform}.png`);
    mkdirSync(dirname(baseline), { recursive: true });
    cpSync(picture, baseline);
  }
  const { json } = await viewer.results(args);
  json.failures.map(({ title, err }) => `${title}: ${err.stack}`).should.eql([]);
  json.stats.passes.should.equal(tests.match(/\bit\(/g).length);
}
