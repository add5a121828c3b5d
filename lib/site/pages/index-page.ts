import { countOf } from '../../base/text/count-of';
import { formatDuration } from '../../base/text/format-duration';
import { jsonScript, markup } from '../../report/markup';
import type { Feature, Site } from '../model';
import { withoutTitle } from './feature-page';
import { layout, tally } from './layout';
import { Prose } from './prose';
import { search, type SearchEntry } from './search';

const entriesOf = ({ features, helpers, selectors, defines }: Site): SearchEntry[] => [
  ...features.flatMap(({ title, file, page, sections, tests }) => [
    {
      title,
      place: file,
      address: page,
      text: sections.map(({ prose, code }) => `${prose} ${code}`).join(' '),
    },
    ...tests.map((test) => ({
      title: test.title,
      place: title,
      address: test.address,
      text: [...test.groups, ...test.tags].join(' '),
    })),
  ]),
  ...Object.entries({ helper: helpers, selector: selectors, define: defines }).flatMap(
    ([place, members]) =>
      members.map(({ name, address, description }) => ({
        title: name,
        place,
        address,
        text: description,
      })),
  ),
];

/** The first paragraph of what is said above the feature, or at the top of its file. */
function summaryOf({ title, sections }: Feature): string {
  const own =
    sections.find(({ code, prose }) => prose && /^(feature|describe)\b/.test(code)) ?? sections[0];
  const [paragraph = ''] = withoutTitle(own?.prose ?? '', title)
    .trim()
    .split(/\n\s*\n/);
  return /^([#>|<*-]|```|~~~|\d+\.)/.test(paragraph) && !/^\*+\S/.test(paragraph) ? '' : paragraph;
}

export function indexPage(site: Site): string {
  const { features, run } = site;
  const tests = features.flatMap((feature) => feature.tests);
  const when =
    run &&
    `run on ${new Date(run.startedAt).toISOString().slice(0, 16).replace('T', ' at ')} UTC, in ${formatDuration(run.duration)}`;
  const items = features.map(
    (
      feature,
    ) => markup`<li><div><h2><a href="${feature.page}">${feature.title}</a> <span class="soft">${feature.file}</span></h2>
      <div>${new Prose(site, feature.file, 2).inline(summaryOf(feature))}</div></div>
      <div class="number soft">${run ? tally(feature.tests) : countOf(feature.tests.length, 'test')}</div></li>`,
  );
  return layout(
    'Features',
    markup`<h1>Features</h1>
    <p class="soft">${countOf(features.length, 'feature')} and ${countOf(tests.length, 'test')}, ${when ?? 'not run'} ${tally(tests)}</p>
    <p id="count" role="status"></p><ul id="found" class="card list" hidden></ul>
    <ul id="all" class="card list">${items}</ul>
    ${jsonScript('entries', entriesOf(site))}`,
    `(${String(search)})()`,
  );
}
