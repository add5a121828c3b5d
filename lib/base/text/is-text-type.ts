export const isTextType = (mediaType: string): boolean =>
  /^text\/|json$|xml$/.test(mediaType) && !mediaType.startsWith('image/');
