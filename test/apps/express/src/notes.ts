const notes: string[] = [];

export async function addNote(note: string): Promise<number> {
  if (!note) throw new RangeError('A note cannot be empty.');
  return notes.push(note);
}

export const allNotes = (): string[] => notes;
