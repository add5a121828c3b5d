interface InputState {
  mouseInteraction?: string;
  pressedButton?: string;
}

interface DriversMessage {
  id: number;
  method: string;
  params?: { browsingContextHandle?: string; steps?: { states: InputState[] }[] };
}

/** Gives the function that corrects the driver's messages to the browser. */
export function corrector(): (message: string) => string {
  let pressed: string | undefined;
  let moves = 0;
  return (text) => {
    const message = JSON.parse(text) as DriversMessage;
    const { id, method, params } = message;
    // It would take the focus out of a frame. The driver needs only an answer.
    if (method === 'Automation.switchToBrowsingContext') {
      const handle = params?.browsingContextHandle;
      return JSON.stringify({ id, method: 'Automation.getBrowsingContext', params: { handle } });
    }
    for (const state of params?.steps?.flatMap(({ states }) => states) ?? []) {
      if (state.mouseInteraction === 'Down') pressed = state.pressedButton;
      // A release that names no button is taken for the left one, so a right click would also be a click.
      if (state.mouseInteraction === 'Up') state.pressedButton = pressed;
      // The browser drops a move that is spelled like the one before it, even in another page.
      if (state.mouseInteraction === 'Move' && ++moves % 2) state.pressedButton ??= 'None';
    }
    return JSON.stringify(message);
  };
}
