import { crt } from 'physiolens';

const times = Array.from({ length: 300 }, (_, i) => i / 30);
globalThis.outcome = crt
  .fit(
    times,
    times.map((time) => Math.exp(-time / 2)),
  )
  .then(({ pCRT }) => pCRT);
