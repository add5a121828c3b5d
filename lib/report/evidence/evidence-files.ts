import type { ResultsFolder } from '../results-folder';
import type { Secrets } from '../secrets';

/** Writes a run's evidence, with every text masked. */
export class EvidenceFiles {
  /** The text files, each with the revision of the secrets that it was masked by. */
  private readonly texts = new Map<string, number>();

  constructor(
    readonly folder: ResultsFolder,
    readonly secrets: Secrets,
  ) {}

  write(name: string, content: string | Buffer): string {
    const isText = typeof content === 'string';
    this.folder.write(name, isText ? this.secrets.mask(content) : content);
    if (isText) this.texts.set(name, this.secrets.revision);
    return name;
  }

  /** A page may have shown a password before a later test typed it. */
  maskAgain(): void {
    for (const [name, revision] of this.texts) {
      if (revision === this.secrets.revision) continue;
      const text = this.folder.read(name)?.toString() ?? '';
      if (this.secrets.placesIn(text).length > 0) this.write(name, text);
    }
  }
}
