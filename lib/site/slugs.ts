/** Hands out names for files and anchors, each once, whatever the case. */
export class Slugs {
  private readonly taken: Set<string>;

  constructor(...reserved: string[]) {
    this.taken = new Set(reserved);
  }

  from(title: string): string {
    const words = title
      .normalize('NFC')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, '-');
    const base = [...words].slice(0, 50).join('').replace(/^-|-$/g, '') || 'untitled';
    let slug = base;
    for (let copy = 2; this.taken.has(slug); copy++) slug = `${base}-${copy}`;
    this.taken.add(slug);
    return slug;
  }
}
