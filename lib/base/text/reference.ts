/** A trace names a resource by this and a hash, wherever in its text that is needed. */
export const REFERENCE_PREFIX = 'specford-resource:';

export const REFERENCES = /specford-resource:[0-9a-f]{16}/g;
