/** Whether a frame has a document to load, in place of the blank one that it starts with. */
export const hasSource = (frame: HTMLIFrameElement): boolean =>
  frame.hasAttribute('srcdoc') || /^(https?|file|data|blob):/.test(frame.src);
