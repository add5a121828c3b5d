import { extname } from 'node:path';
import { digest } from '../base/text/digest';
import { stateOf, type TestResult } from '../report/results';
import type { ResultsFolder } from '../report/results-folder';
import type { Result } from './model';

const MOST_PICTURES = 4;

/** Turns a run's results into the site's, and keeps the pictures that those name. */
export class Results {
  /** By their paths in the site. */
  readonly pictures = new Map<string, Buffer>();

  constructor(private readonly folder: ResultsFolder) {}

  /** The last few steps that changed what a user saw, and for a failure what each saw then. */
  of(result: TestResult): Result {
    const { steps, evidence, error, duration, skipReason } = result;
    const shots = [
      ...steps.map(({ user, title, screenshot }) => ({ user, caption: title, screenshot })),
      ...(error ? evidence : []).map(({ user, screenshot }) => ({
        user,
        caption: 'at the failure',
        screenshot,
      })),
    ];
    const latest = new Map<string, Buffer>();
    const changes = shots.flatMap(({ screenshot, ...shot }) => {
      const image = screenshot && this.folder.read(screenshot);
      if (!image || latest.get(shot.user)?.equals(image)) return [];
      latest.set(shot.user, image);
      return { ...shot, image, extension: extname(screenshot) };
    });
    const isLastOfUser = (shot: (typeof changes)[number]): boolean =>
      changes.findLast(({ user }) => user === shot.user) === shot;
    const pictures = changes
      .filter((shot, at) => at >= changes.length - MOST_PICTURES || isLastOfUser(shot))
      .map(({ image, extension, ...shot }) => ({ ...shot, file: this.keep(image, extension) }));
    const message =
      error &&
      [error.message, ...error.frames.slice(0, 1).map((frame) => `  at ${frame}`)].join('\n');
    return { state: stateOf(result), duration, error: message, skipReason, pictures };
  }

  private keep(image: Buffer, extension: string): string {
    const file = `pictures/${digest(image.toString('base64'), 16)}${extension}`;
    this.pictures.set(file, image);
    return file;
  }
}
