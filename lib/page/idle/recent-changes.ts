const MOST_KEPT = 3000;

let records: MutationRecord[] = [];
let observer: MutationObserver | undefined;

function keep(more: MutationRecord[]): void {
  for (let index = 0; index < more.length && records.length < MOST_KEPT; index++)
    records.push(more[index] as MutationRecord);
  if (records.length >= MOST_KEPT) observer?.disconnect();
}

/** Forgets what has changed so far, and notes what changes from now on. */
export function restartChanges(): void {
  observer ??= new MutationObserver(keep);
  observer.takeRecords();
  records = [];
  observer.observe(document, {
    subtree: true,
    childList: true,
    characterData: true,
    attributes: true,
    attributeOldValue: true,
  });
}

/** What has changed since the last action began. Nothing, in a document that has had none. */
export function recentChanges(): MutationRecord[] | undefined {
  keep(observer?.takeRecords() ?? []);
  return observer && records;
}
