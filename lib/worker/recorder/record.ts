import { displayPath } from '../../base/files/display-path';
import { printable } from '../../base/text/printable';
import { writeAtomically } from '../../base/files/write-atomically';
import type { RecorderEvent } from '../../bridge/recorder';
import { callDriver, requireOfDriver } from '../../dsl/calls/driver';
import { subjectOf } from '../../dsl/calls/subject';
import type { Context } from '../../dsl/context';
import { host } from '../../dsl/host';
import { notify } from '../notify';
import { keepUpload } from './keep-upload';
import { Recording } from './recording';
import { writeRecording } from './write-recording';

const NAMES = ['alice', 'bob', 'carol', 'dave', 'erin', 'frank'];
const POLL = 1000;

/** Runs one `specford record`, on the test thread. */
class RecordingSession {
  private readonly recording = new Recording();
  private readonly userNames = new Map<number, string>();
  private saved = '';
  private isFinished = false;

  constructor(
    private readonly context: Context,
    private readonly file: string,
  ) {}

  run(address: string | undefined): void {
    this.addUser(address);
    this.save();
    process.stderr.write(
      `Recording to ${displayPath(this.file)}. Press Finish, or close the window, when you are done.\n`,
    );
    while (!this.isFinished) {
      const { events = [], isOver = true } = callDriver('takeRecorderEvents', {}, POLL) ?? {};
      for (const event of events) this.hear(event);
      if (events.length > 0) this.save();
      this.isFinished ||= isOver;
    }
  }

  private addUser(address: string | undefined): void {
    const { size } = this.userNames;
    const label = NAMES[size] ?? `user ${size + 1}`;
    const { browser } = size === 0 ? this.context : this.context.newContext(label);
    // Any call opens the user, and says why if it cannot be opened.
    void browser.url;
    const user = subjectOf(browser).tab.user.ensureOpen();
    this.userNames.set(user, label);
    requireOfDriver('record', 'recordUser', { user, label, willVisit: !!address }, 60_000);
    if (!address) return;
    browser.visit(address);
    const recorded = { method: 'visit', args: { url: browser.initialUrl as string } } as const;
    this.recording.hear({ is: 'recorded', id: label, user, tab: 0, recorded });
  }

  private hear(event: RecorderEvent): void {
    const { recording } = this;
    if (event.is === 'files') return this.keepFiles(event);
    if (event.is !== 'button') return recording.hear(event);
    const first = recording.steps.find(({ recorded }) => recorded.method === 'visit')?.recorded;
    if (event.button === 'undo') recording.undo();
    else if (event.button === 'finish') this.isFinished = true;
    else this.addUser(first?.method === 'visit' ? first.args.url : undefined);
  }

  private keepFiles({ id, files }: RecorderEvent & { is: 'files' }): void {
    const { recorded } = this.recording.steps.find((step) => step.id === id) ?? {};
    if (recorded?.method !== 'act' || recorded.args.action.verb !== 'upload') return;
    const paths = (recorded.args.action.files = files.map((file) => keepUpload(this.file, file)));
    for (const path of paths.filter((_, at) => files[at]?.base64 === undefined))
      process.stderr.write(
        `${printable(path)} was too large to copy. Put it there, beside the test.\n`,
      );
  }

  private save(): void {
    const { file, userNames } = this;
    const { steps } = this.recording;
    if (steps.length === 0)
      return void callDriver('showInBar', { status: 'Type an address above.' });
    const { content, latest, variables } = writeRecording(steps, {
      file,
      userNames,
      baseUrl: host.settings.baseUrl,
    });
    if (content === this.saved) return;
    writeAtomically(file, (this.saved = content));
    notify({ is: 'saved', variables });
    callDriver('showInBar', { status: latest });
  }
}

export const record = (context: Context, file: string, address: string | undefined): void =>
  new RecordingSession(context, file).run(address);
