import { countOf } from '../../base/text/count-of';
import { markup, type Markup } from '../../report/markup';
import type { Member, Site } from '../model';
import { codeBlock, layout } from './layout';
import { Prose } from './prose';

function entry(site: Site, member: Member): Markup {
  const { name, parameters, returns, examples, notes, usedBy, language } = member;
  const prose = new Prose(site, member.file, 3);
  const code = (text?: string): Markup => markup`${text && markup`<code>${text}</code>`}`;
  const rows = parameters.map(
    (
      parameter,
    ) => markup`<tr><th scope="row">${code(parameter.name)}${parameter.isOptional && markup` <span class="soft">optional</span>`}</th>
      <td>${code(parameter.type)}</td><td>${prose.inline(parameter.description)}${parameter.default && !parameter.description?.includes('(default') && markup` Default: ${code(parameter.default)}`}</td></tr>`,
  );
  const uses = usedBy.map(
    ({ feature, test, address }) => markup`<li><a href="${address}">${feature}: ${test}</a></li>`,
  );
  return markup`<section class="card member" id="${member.address.split('#')[1]}">
    <h3>${name} ${member.isPrivate && markup`<span class="badge skipped">private</span>`} <span class="soft">${member.file}${member.line && `:${member.line}`}</span></h3>
    ${codeBlock(member.signature, language === 'spec' ? language : 'ts')}
    <div class="prose">${member.isDocumented ? prose.block(member.description) : markup`<p class="soft">It has no comment.</p>`}
    ${notes.map(({ label, text }) => markup`<p><strong>${label}.</strong> ${prose.inline(text)}</p>`)}</div>
    ${rows.length > 0 && markup`<table><thead><tr><th scope="col">Parameter</th><th scope="col">Type</th><th scope="col">Meaning</th></tr></thead><tbody>${rows}</tbody></table>`}
    ${returns && markup`<p><strong>Returns</strong> ${!returns.description?.includes(`{${returns.type}}`) && code(returns.type)} ${prose.inline(returns.description)}</p>`}
    ${examples.map(({ title, code: example }) => markup`<p><strong>Example</strong> ${title}</p>${codeBlock(example, language)}`)}
    ${uses.length > 0 ? markup`<details ${uses.length <= 8 && 'open'}><summary>Used by ${countOf(uses.length, 'test')}</summary><ul>${uses}</ul></details>` : markup`<p class="soft">No test uses it.</p>`}
  </section>`;
}

export function referencePage(site: Site): string {
  const part = (heading: string, members: Member[]): Markup =>
    markup`<h2>${heading}</h2>
    <p class="names">${members.length > 0 ? members.map(({ name, address }) => markup`<a href="${address}">${name}</a> `) : 'This suite has none of its own.'}</p>
    ${members.map((member) => entry(site, member))}`;
  return layout(
    'Helpers and selectors',
    markup`<h1>Helpers and selectors</h1>${site.defines.length > 0 && part('Defines', site.defines)}${part('Helpers', site.helpers)}${part('Selectors', site.selectors)}`,
  );
}
