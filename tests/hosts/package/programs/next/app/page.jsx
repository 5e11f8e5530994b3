'use client';
import { crt } from 'physiolens';
import { defineElements } from 'physiolens/ui';
import { useEffect, useState } from 'react';

export default function Page() {
  const [text, setText] = useState('');
  useEffect(() => {
    defineElements();
    const times = Array.from({ length: 300 }, (_, i) => i / 30);
    const levels = times.map((time) => Math.exp(-time / 2));
    crt.fit(times, levels).then(({ pCRT }) => setText(pCRT.toFixed(3)));
  }, []);
  return (
    <main>
      <output>{text}</output>
      <physiolens-crt />
    </main>
  );
}
