import { PhysiolensError } from '../errors.js';
import { embeddedWasm } from './embedded-wasm.js';
import type { Platform, WasmModuleName } from './platform.js';

async function packagedWasm(name: WasmModuleName): Promise<ArrayBuffer> {
  const binary = atob(await embeddedWasm(name));
  const gzipped = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) gzipped[i] = binary.charCodeAt(i);
  return new Response(new Blob([gzipped]).stream().pipeThrough(new DecompressionStream('gzip'))).arrayBuffer();
}

/** Unlike a timer, a message is not slowed down in a background tab. */
function nextTurn(): Promise<void> {
  return new Promise((done) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      done();
    };
    port2.postMessage(undefined);
  });
}

const threads = (): Promise<typeof import('./browser-threads.js')> => import('./browser-threads.js');

const needsNode = (message: string): PhysiolensError => new PhysiolensError('UNSUPPORTED_ENVIRONMENT', message);

export const platform: Platform = {
  packagedWasm,
  pathOf: () => undefined,
  files() {
    throw needsNode('Paths need Node. In a browser, pass a File or a URL, and offer results as a download.');
  },
  nextTurn,
  cores: () => Promise.resolve((globalThis.navigator as Navigator | undefined)?.hardwareConcurrency ?? 1),
  startThread: async (script) => (await threads()).startThread(script),
  parentEndpoint: async () => (await threads()).parentEndpoint(),
  nativeCodecs: () => Promise.resolve(undefined),
  svgToPng: () => Promise.reject(needsNode('PNG plots need Node. In a browser, use the SVG.')),
};
