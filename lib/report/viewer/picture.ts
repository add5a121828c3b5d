import { element } from './element';

/** A screenshot that opens at full size. */
export function picture(source: string | undefined, description: string): HTMLElement | undefined {
  if (!source || !/^(data:image\/|\.\/)/.test(source)) return undefined;
  const image = (): HTMLElement => element('img', { src: source, alt: description });
  const button = element('button', { class: 'picture' }, image());
  button.onclick = () => {
    const dialog = document.body.appendChild(element('dialog', {}, image()));
    dialog.onclick = dialog.onclose = () => dialog.remove();
    dialog.showModal();
  };
  return button;
}
