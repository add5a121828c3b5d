import { readSync } from 'node:fs';
import { deserialize } from 'node:v8';
import type { Question } from '../dsl/questions';
import type { Answer, WorkerQuestion } from '../ipc/messages';
import { CHANNEL, leave, notify } from './notify';

const waiting = new Map<number, (answer: Answer) => void>();
let lastId = 0;

function valueOf({ value, error }: Answer): unknown {
  if (error === undefined) return value;
  throw new Error(error);
}

function readExactly(length: number): Buffer {
  const bytes = Buffer.alloc(length);
  for (let filled = 0; filled < length;)
    filled += readSync(CHANNEL, bytes, filled, length - filled, null) || leave(1);
  return bytes;
}

/** The answer comes back on the channel itself, with its length in front. A length of 0 only wakes this thread, to run `meanwhile`. */
export function askAndBlock(question: Question, meanwhile?: () => void): unknown {
  notify({ is: 'question', question, beats: !!meanwhile });
  for (;;) {
    const length = readExactly(4).readUInt32BE();
    if (length > 0) return valueOf(deserialize(readExactly(length)) as Answer);
    meanwhile?.();
  }
}

export function ask(question: WorkerQuestion): Promise<unknown> {
  const id = ++lastId;
  notify({ is: 'question', question, id });
  return new Promise<Answer>((resolve) => waiting.set(id, resolve)).then(valueOf);
}

export function receiveAnswer(id: number, answer: Answer): void {
  waiting.get(id)?.(answer);
  waiting.delete(id);
}
