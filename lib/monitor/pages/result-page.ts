import { formatDuration } from '../../base/text/format-duration';
import { markup, type Markup } from '../../report/markup';
import { outcomeOf, type CheckResult, type RunDetail, type TitledResult } from '../status';
import { page, rows, type Place } from './layout';

export const wordFor = (outcome: string): string =>
  outcome === 'blocked' ? 'could not run' : outcome;

const figures = ({ root }: Place, { users }: CheckResult): Markup[] =>
  users.map(({ user, url, hasFailed, screenshot }) => {
    const label =
      users.length > 1 ? `What ${user} saw${hasFailed ? ', where it failed' : ''}` : 'The page';
    if (!screenshot) return markup`<figure class="soft">${label}: no picture, at ${url}</figure>`;
    return markup`<figure><figcaption class="soft"><b>${label}</b> ${url}</figcaption>
    <a href="${root}${screenshot}"><img src="${root}${screenshot}" alt="${label}" loading="lazy"></a></figure>`;
  });

/** Why it failed, at first or for good, or why it did not run. */
function reasonFor({
  state,
  error,
  isFlaky,
  earlierErrors,
  blockedBy,
}: CheckResult): Markup | false {
  if (blockedBy !== null)
    return markup`<span class="soft">It could not run, since ${blockedBy} failed.</span>`;
  if (isFlaky)
    return markup`<pre class="error">It passed only on a retry, after: ${earlierErrors.at(-1)}</pre>`;
  if (error === null) return false;
  return state === 'skipped'
    ? markup`<span class="soft">${error}</span>`
    : markup`<pre class="error">${error}</pre>`;
}

/** A line of a list, with `more` after its title. */
export function resultRow(place: Place, result: TitledResult, more?: Markup): Markup {
  const { title, file, mailDelay } = result;
  const reason = reasonFor(result);
  return markup`<li class="check ${outcomeOf(result)}">
    <span class="badge">${wordFor(outcomeOf(result))}</span>
    <div class="name"><a href="${place.root}${result.page}">${title}</a><div class="soft">${file}${
      mailDelay !== null &&
      markup` · <span class="mail">mail took ${formatDuration(mailDelay)}</span>`
    }</div></div>
    ${more}
    ${reason && markup`<div class="why">${reason}${figures(place, result)}</div>`}
  </li>`;
}

export function resultPage(place: Place, result: TitledResult, run: RunDetail): string {
  const { title, file, at, duration, blockedBy, earlierErrors, state } = result;
  const named = run.failures.filter(
    (failure) => blockedBy !== null && failure.title.endsWith(blockedBy),
  );
  const causes = named.some((cause) => cause.file === file)
    ? named.filter((cause) => cause.file === file)
    : named;
  const earlier = earlierErrors.slice(0, result.isFlaky ? -1 : undefined);
  return page(place, {
    headline: title,
    state: outcomeOf(result),
    details: [
      markup`<span class="badge">${wordFor(outcomeOf(result))}</span>`,
      file,
      place.clock(at),
      state !== 'skipped' && `took ${formatDuration(duration)}`,
      markup`<a href="${place.root}${run.page}">Run ${run.id}</a>`,
      markup`<a href="${place.root}${result.page}.json">JSON</a>`,
    ],
    body: markup`<div class="${outcomeOf(result)}">${reasonFor(result)}</div>
      ${rows(
        'causes',
        'What kept it from running',
        causes.map((cause) => resultRow(place, cause)),
      )}
      ${figures(place, result)}
      ${earlier.length > 0 && markup`<h2>Earlier tries</h2>${earlier.map((error) => markup`<pre class="error">${error}</pre>`)}`}`,
  });
}
