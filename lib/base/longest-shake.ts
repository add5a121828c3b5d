/** The longest that `--shake` holds a request back, in milliseconds. */
export const LONGEST_SHAKE = 1000;
