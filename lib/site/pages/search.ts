export interface SearchEntry {
  title: string;
  /** What kind of thing it is, or the feature that it is in. */
  place: string;
  address: string;
  text: string;
}

/** Runs in the index. It is sent as source, so it stands alone, and it builds every node from text. */
export function search(): void {
  const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
  const entries = JSON.parse(byId('entries').textContent ?? '') as SearchEntry[];
  const box = document.querySelector('input') as HTMLInputElement;
  const plain = (text: string): string =>
    text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const show = (): void => {
    const words = plain(box.value).split(/\s+/).filter(Boolean);
    const fits = (text: string): boolean => words.every((word) => plain(text).includes(word));
    const found = entries.filter(({ title, text }) => words.length > 0 && fits(`${title} ${text}`));
    const items = [
      ...found.filter(({ title }) => fits(title)),
      ...found.filter(({ title }) => !fits(title)),
    ]
      .slice(0, 100)
      .map(({ title, place, address }) => {
        const item = document.createElement('li');
        item.append(
          Object.assign(document.createElement('a'), { href: address, textContent: title }),
          ' ',
          Object.assign(document.createElement('span'), { className: 'soft', textContent: place }),
        );
        return item;
      });
    byId('found').replaceChildren(...items);
    byId('count').textContent = words.length > 0 ? `${found.length} found` : '';
    byId('found').hidden = items.length === 0;
    byId('all').hidden = words.length > 0;
  };
  box.value = new URLSearchParams(location.search).get('q') ?? '';
  box.addEventListener('input', show);
  show();
}
