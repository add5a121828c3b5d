/** Answers the page code's questions about a custom element's properties. */
export function installPropertyReader(): void {
  const answer = (event: Event): void => {
    const element = event.composedPath()[0] as unknown as Record<string, unknown>;
    const value = element[(event as CustomEvent<string>).detail];
    const detail = JSON.stringify(
      ['string', 'number', 'boolean'].includes(typeof value) ? value : null,
    );
    window.dispatchEvent(new CustomEvent('specford-answer', { detail }));
  };
  window.addEventListener('specford-read', answer, true);
}
