import { defineElements } from 'physiolens/ui';
import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';

defineElements();

function App() {
  const [result, setResult] = useState(null);
  return (
    <main>
      <physiolens-crt
        style={{ '--physiolens-accent': '#00695c' }}
        onphysiolens-result={({ detail }) => setResult(detail)}
      />
      <p>
        React's own copy of the result: <output>{result ? `${result.pCRT.toFixed(1)} s` : 'none'}</output>
      </p>
    </main>
  );
}

createRoot(document.getElementById('root')).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
