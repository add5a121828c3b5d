import { useState } from 'react';
import { createRoot } from 'react-dom/client';
import './app.css';
import { search } from './search';

function Shop() {
  const [words, setWords] = useState('');
  if (location.pathname === '/broken') throw new TypeError('the shelf is missing');
  return (
    <main>
      <h1>Teas</h1>
      <input aria-label="Search" value={words} onChange={({ target }) => setWords(target.value)} />
      {search(words).map((tea) => (
        <li key={tea}>
          <b>{tea}</b> <button disabled={tea === 'Rooibos'}>Buy</button>
        </li>
      ))}
    </main>
  );
}

createRoot(document.querySelector('#root')!).render(<Shop />);
