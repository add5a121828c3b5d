import { addNote } from './notes';

test.each([['a', 1]])('adds %s', (note, count) => expect(addNote(note)).resolves.toBe(count));
