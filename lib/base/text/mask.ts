/** What stands for a password or another secret. */
export const MASK = '••••••';
