export interface Notice {
  id: number;
  author: string;
  words: string;
}

let lastId = 2100;

/** Everyone's notices, oldest first. */
export const notices: Notice[] = [];

export function pin(author: string, words: string): number {
  notices.push({ id: ++lastId, author, words });
  return lastId;
}

export const mayTakeDown = (name: string, { author }: Notice): boolean =>
  name === author || name === 'Admin';

export function takeDown(name: string, id: number): void {
  const index = notices.findIndex((notice) => notice.id === id && mayTakeDown(name, notice));
  if (index >= 0) notices.splice(index, 1);
}
