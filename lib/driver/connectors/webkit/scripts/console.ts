import type { ConsoleMessage, ObjectPreview, RemoteObject } from '../inspector/protocol';
import type { Session } from '../inspector/session';
import type { Tab } from '../tabs/tab';
import { CHANNEL, LIFE, WORKER } from './preload';

/** WebKit logs these as it does uncaught errors. */
const NOTICES =
  /^(Fetch API|XMLHttpRequest|EventSource|Beacon API) cannot load |due to access control checks\.$|^(Blocked|Unsafe|Refused|Cannot load|Not allowed) /;

const REJECTION = /^Unhandled Promise Rejection: /;

const LEVELS = { log: 'info', info: 'info', warning: 'warn', error: 'error', debug: 'debug' };

function primitive(type: string, text = ''): object {
  if (type === 'boolean') return { type, value: text === 'true' };
  return { type, value: type === 'bigint' ? text.replace(/n$/, '') : text };
}

function fromPreview({ subtype, properties = [] }: ObjectPreview): object {
  const entries = properties.map(({ name, type, subtype: kind, value, valuePreview }) => {
    if (valuePreview) return [name, fromPreview(valuePreview)] as const;
    if (kind === 'null') return [name, { type: kind }] as const;
    return [name, type === 'object' ? { type } : primitive(type, value)] as const;
  });
  return subtype === 'array'
    ? { type: 'array', value: entries.map(([, value]) => value) }
    : { type: 'object', value: entries };
}

/** A value as far as the message itself has it. */
function asTold({ type, subtype, value, description, preview }: RemoteObject): object {
  if (subtype === 'null') return { type: subtype };
  if (subtype === 'error') return { type: 'string', value: description };
  if (type !== 'object') return primitive(type, description ?? String(value));
  return preview ? fromPreview(preview) : { type };
}

const isWhole = ({ type, subtype, preview }: RemoteObject): boolean =>
  type !== 'object' ||
  subtype === 'null' ||
  subtype === 'error' ||
  (!!preview?.lossless && (subtype ?? 'array') === 'array');

const contextOf = ({ objectId }: RemoteObject): number | undefined =>
  objectId ? (JSON.parse(objectId) as { injectedScriptId: number }).injectedScriptId : undefined;

/** Passes on what one tab logs, in order, although some values have to be asked for. */
export class TabConsole {
  /** Settles when all that has been logged so far has been passed on. */
  passedOn: Promise<unknown> = Promise.resolve();

  constructor(private readonly tab: Tab) {}

  /** What a worker throws is logged by its page as well, though not what it rejects. */
  watch(session: Session, isWorker = false): void {
    let last: ConsoleMessage | undefined;
    let count = 1;
    session.on('Console.messageAdded', ({ message }) => {
      const isTwice = isWorker && message.source === 'javascript' && !REJECTION.test(message.text);
      last = isTwice ? undefined : message;
      count = message.repeatCount ?? 1;
      for (let time = 0; last && time < count; time++) this.hear(session, message);
    });
    session.on('Console.messageRepeatCountUpdated', (update) => {
      for (; last && count < update.count; count++) this.hear(session, last);
    });
  }

  private hear(page: Session, message: ConsoleMessage): void {
    const { frames } = this.tab;
    const { source, level, text, parameters = [] } = message;
    const context = parameters.map(contextOf).findLast(Boolean);
    const [frame = frames.top, realm] = frames.withRealm(page, context);
    const isMarked = realm?.isSandbox || text === CHANNEL;
    const given = isMarked && level === 'debug' ? parameters.slice(0, -1) : parameters;
    if (text === WORKER) return this.tab.announceWorker(String(parameters[1]?.value));
    if (text === LIFE) {
      if (realm?.isSandbox) frame.noteLife(realm, String(given[1]?.value), String(given[2]?.value));
      return;
    }
    const isUncaught = source === 'javascript' && level === 'error' && !NOTICES.test(text);
    if (source !== 'console-api' && !isUncaught) return;
    const valueOf = async (object: RemoteObject): Promise<unknown> => {
      if (isWhole(object) || !realm) return asTold(object);
      const { objectId } = object;
      return realm.call('function(value){return this.describe(value)}', [{ objectId }]).then(
        ({ result, wasThrown }) => (wasThrown ? asTold(object) : result.value),
        () => asTold(object),
      );
    };
    const values = Promise.all(given.map(valueOf));
    this.passedOn = this.passedOn.then(async () =>
      this.passOn(message, frame.id, isUncaught ? undefined : await values),
    );
  }

  private passOn(message: ConsoleMessage, context: string, args: unknown[] | undefined): void {
    const { level, text, url = '', line = 1, column = 1, stackTrace } = message;
    const source = { context };
    if (args && text === CHANNEL) {
      const [, { value: channel }, data] = args as [unknown, { value: string }, unknown];
      return this.tab.emit('script.message', { channel, data, source });
    }
    const places = stackTrace?.callFrames ?? [{ url, lineNumber: line, columnNumber: column }];
    const callFrames = places.map((place) => ({ ...place, lineNumber: place.lineNumber - 1 }));
    this.tab.emit('log.entryAdded', {
      type: args ? 'console' : 'javascript',
      level: LEVELS[level],
      text: args ? null : text.replace(REJECTION, ''),
      source,
      stackTrace: { callFrames },
      ...(args && { args: args.length > 0 ? args : [{ type: 'string', value: text }] }),
    });
  }
}
