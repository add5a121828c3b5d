/** A mistake in the command, the configuration or a file. Shown without a stack; exit code 2. */
export class UsageError extends Error {
  override name = 'UsageError';
}
