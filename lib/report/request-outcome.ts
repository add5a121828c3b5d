export const outcomeOf = ({ status, error }: { status?: number; error?: string }): string =>
  String(error ?? status ?? 'no answer');
