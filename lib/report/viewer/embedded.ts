/** The JSON that the page holds under this id. */
export const embedded = <T>(id: string): T =>
  JSON.parse(document.getElementById(id)?.textContent ?? '{}') as T;
