/** Whether this is the address of what a browser shows in the place of a page that it could not load. */
export const isErrorPage = (url: string): boolean =>
  /^(chrome-error:|error-page:|about:\w+error)/.test(url);
