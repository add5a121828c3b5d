export const DEFAULT_VIEWPORT = { width: 1280, height: 720 };
