/** The CORS headers for a stub. One for another origin's API is no use unless the page is allowed to read it. */
export function permissionsFor(
  asked: Record<string, string | undefined>,
  given: Record<string, string>,
): Record<string, string> {
  const { origin, 'access-control-request-method': method } = asked;
  if (!origin) return {};
  return {
    'access-control-allow-origin': origin,
    'access-control-allow-credentials': 'true',
    // With credentials, "*" would not do.
    'access-control-expose-headers': Object.keys(given).join(', '),
    ...(method && {
      'access-control-allow-methods': method,
      'access-control-allow-headers': asked['access-control-request-headers'] ?? '*',
    }),
  };
}
