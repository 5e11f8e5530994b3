import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { stayAwake } from '../stay-awake.js';
import { nodeFiles } from './node-files.js';

let font: Promise<Uint8Array> | undefined;

async function start(resolve: (specifier: string) => string): Promise<Uint8Array> {
  try {
    await stayAwake(initWasm(await nodeFiles.readFile(resolve('@resvg/resvg-wasm/index_bg.wasm'))));
  } catch (error) {
    // The host program may use resvg too, and it can be started only once.
    if (!String(error).includes('Already initialized')) throw error;
  }
  // Without a font, resvg leaves text out and says nothing.
  return nodeFiles.readFile(resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'));
}

export async function svgToPng(svg: string, scale: number, resolve: (name: string) => string): Promise<Uint8Array> {
  font ??= start(resolve);
  const fontBuffers = [await font];
  const renderer = new Resvg(svg, {
    fitTo: { mode: 'zoom', value: scale },
    font: { fontBuffers, defaultFontFamily: 'DejaVu Sans', sansSerifFamily: 'DejaVu Sans' },
  });
  try {
    const image = renderer.render();
    const png = image.asPng();
    image.free();
    return png;
  } finally {
    renderer.free();
  }
}
