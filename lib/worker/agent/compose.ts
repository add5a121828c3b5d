import { displayPath } from '../../base/files/display-path';
import type { Surroundings } from '../../formats/spec/compilation';
import { generateFeature } from '../../formats/spec/compile';
import type { Transcript } from '../../formats/spec/transcript';
import { languageOf } from '../../formats/spec/write-file';
import { hasExtension, TYPESCRIPT_EXTENSIONS } from '../../loader/extensions';

/** Gives the result of `work`, and the fixtures that it has read. */
function withFixtures<T>(
  surroundings: Surroundings,
  work: (watched: Surroundings) => T,
): [T, Set<string>] {
  const files = new Set<string>();
  const loadFixture = (file: string): unknown => (files.add(file), surroundings.loadFixture(file));
  return [work({ ...surroundings, loadFixture }), files];
}

/** The content of a test file with the lines that have worked, and whether any of those checks anything. */
export function compose(
  transcript: Transcript,
  file: string,
  title: string,
  surroundings: Surroundings,
): { content: string; asserts: boolean } {
  const [{ lines }, used] = withFixtures(surroundings, (watched) => transcript.compile(watched));
  const specFile = file.replace(/\.\w+$/, '.spec');
  const spec = transcript.toSpec(specFile, title);
  const [feature, found] = withFixtures(surroundings, (watched) =>
    generateFeature(spec, specFile, watched),
  );
  const other = [...found].find((fixture) => !used.has(fixture));
  if (other)
    throw new Error(
      `From ${displayPath(file)}, a require line would find ${displayPath(other)}, which is not what ran. Save it in another folder.`,
    );
  const imports = hasExtension(file, TYPESCRIPT_EXTENSIONS)
    ? ["import { feature } from 'specford';", '']
    : [];
  return {
    content:
      languageOf(file) === 'spec'
        ? spec
        : [...imports, ...feature.map(({ code }) => code), ''].join('\n'),
    asserts: lines.some((code) =>
      /\.should\.|\.inbox\.(waitFor|expectNone)\(/.test(code.replace(/'(\\.|[^'\\])*'/g, '')),
    ),
  };
}
