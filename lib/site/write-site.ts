import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../base/usage-error';
import type { ResultsFolder } from '../report/results-folder';
import type { Site } from './model';
import { featurePage } from './pages/feature-page';
import { indexPage } from './pages/index-page';
import { referencePage } from './pages/reference-page';

/** Throws if the site would be written over a file that an earlier site did not write. */
export function assertFree(folder: ResultsFolder, names: string[]): void {
  const statOf = (name: string) => lstatSync(join(folder.path, name), { throwIfNoEntry: false });
  if (statOf('')?.isFile())
    throw new UsageError(`--out takes a folder, and ${folder.display('')} is a file.`);
  const own = new Set(folder.listed());
  const taken = names.find(
    (name) => statOf(name) && !(own.has(join(name)) && statOf(name)?.isFile()),
  );
  if (taken)
    throw new UsageError(
      `${folder.display(taken)} was not written by specford docs, so it is left alone. Move it, or name another folder.`,
    );
}

/** Replaces the site that was last written there, and leaves all else. Gives its index, as the user would type it. */
export function writeSite(
  folder: ResultsFolder,
  site: Site,
  pictures: Map<string, Buffer>,
): string {
  const files = new Map<string, string | Buffer>([
    ['index.html', indexPage(site)],
    ['reference.html', referencePage(site)],
    ...site.features.map((feature) => [feature.page, featurePage(site, feature)] as const),
    ...pictures,
  ]);
  assertFree(folder, [...files.keys()]);
  folder.clear();
  for (const [name, content] of files) folder.write(name, content);
  return folder.display('index.html');
}
