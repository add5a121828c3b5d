/** The error of a request that was called off, for a connector whose browser has no name for it. */
export const CALLED_OFF = 'the request was cancelled';

const NAMES = [
  'net::ERR_ABORTED',
  'NS_BINDING_ABORTED',
  'NS_BINDING_CANCELLED_OLD_LOAD',
  CALLED_OFF,
];

/**
 * Whether a request ended because it was no longer wanted. Only a whole name counts: a real failure
 * may say "aborted" or "cancelled" too, or quote an address that does.
 */
export const isCalledOff = (errorText: string): boolean => NAMES.includes(errorText);
