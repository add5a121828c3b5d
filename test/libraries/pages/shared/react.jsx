import { useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { main, report } from './page';

/** Renders a view of some state. It gets that, and a maker of setters for its keys. */
export function render(initial, view) {
  function App() {
    const [state, setState] = useState(initial);
    const put = (key, value) => setState((old) => ({ ...old, [key]: value }));
    useEffect(() => report(() => state, put));
    return view(state, (key) => (value) => put(key, value));
  }
  createRoot(main).render(<App />);
}
