import { countOf } from '../../base/text/count-of';
import { formatDuration } from '../../base/text/format-duration';
import { markup, type Markup } from '../../report/markup';
import type { Feature, Result, Section, Site, Test } from '../model';
import { codeBlock, layout, tally } from './layout';
import { Prose } from './prose';

/** The page's own heading says what a document's first one does. */
export const withoutTitle = (prose: string, title: string): string =>
  prose.replace(/^(?:# +(.*)|(.*)\n=+)(?:\n|$)/, (heading, a?: string, b?: string) => {
    const letters = (text: string): string => text.replace(/\s@\S+|[^\p{L}\p{N}]/gu, '');
    return letters(a ?? b ?? '') === letters(title) ? '' : heading;
  });

function gallery({ pictures }: Result, feature: Feature): Markup {
  const figures = pictures.map(({ user, caption, file }) => {
    const who = user === feature.title || caption.includes(` as ${user}`) ? '' : `${user}: `;
    return markup`<figure><a href="${file}"><img src="${file}" alt="${`The page, ${who}${caption}`}" loading="lazy"></a><figcaption>${who}${caption}</figcaption></figure>`;
  });
  return markup`${figures.length > 0 && markup`<div class="gallery">${figures}</div>`}`;
}

function outcome(test: Test, feature: Feature): Markup {
  const { result, title, tags, address } = test;
  return markup`<div class="test ${result?.state}" id="${address.split('#')[1]}">
    <p>${result && markup`<span class="badge">${result.state}</span>`} <strong>${title}</strong>
    <span class="soft">${[...tags.map((tag) => `@${tag.replace(/^@/, '')}`), result && result.state !== 'skipped' ? formatDuration(result.duration) : (result?.skipReason ?? '')].join(' ')}</span></p>
    ${result?.error && markup`<pre class="error">${result.error}</pre>`}${result && gallery(result, feature)}</div>`;
}

export function featurePage(site: Site, feature: Feature): string {
  const { title, file, sections, tests } = feature;
  const prose = new Prose(site, file, 1);
  const isMarkdown = /\.md$/i.test(file);
  // A test's result follows its code, which in a document runs on to the next heading.
  const homeOf = ({ line }: Test): Section | undefined => {
    const first =
      line === undefined ? -1 : sections.findLastIndex((section) => section.line <= line);
    const isLooseLine =
      /\.spec$/i.test(file) && !/^\s*scenario\s/i.test(sections[first]?.code ?? '');
    if (first < 0 || isLooseLine) return sections[first];
    const indent = sections[first]?.code.search(/\S/) ?? 0;
    const isOutside = ({ prose: text, code }: Section): boolean =>
      isMarkdown
        ? /^#+ |^.+\n(=+|-+)$/m.test(text.split('\n', 2).join('\n'))
        : code.search(/\S/) <= indent;
    const next = sections.findIndex((section, at) => at > first && isOutside(section));
    return sections.at(next < 0 ? -1 : next - 1);
  };
  const homes = new Map(tests.map((test) => [test, homeOf(test)]));
  const outcomesAt = (section: Section | undefined): Markup[] =>
    tests.filter((test) => homes.get(test) === section).map((test) => outcome(test, feature));
  const rows = sections.map((section) => {
    const text = withoutTitle(section.prose, title);
    return markup`<div class="row"><div class="prose">${prose.block(text)}</div><div class="code">${section.code && codeBlock(section.code, section.language)}</div></div>${outcomesAt(section)}`;
  });
  return layout(
    title,
    markup`<h1>${title}</h1><p class="soft">${file} · ${countOf(tests.length, 'test')} ${tally(tests)}</p>
    <div class="card">${rows}${outcomesAt(undefined)}</div>`,
  );
}
