import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { stayAwake } from '../stay-awake.js';
import { nodeFiles } from './node-files.js';
import { findPackage, resolveInstalled, unpackEmbedded } from './node-package.js';

let font: Promise<Uint8Array> | undefined;

/** A file of a dependency, or its embedded copy where a bundle has left the package's files behind. */
async function dependencyFile(specifier: string, embedded: () => Promise<{ default: string }>): Promise<Uint8Array> {
  const path = (await findPackage()) && resolveInstalled(specifier);
  return path ? nodeFiles.readFile(path) : unpackEmbedded((await embedded()).default);
}

async function start(): Promise<Uint8Array> {
  try {
    const renderer = await dependencyFile('@resvg/resvg-wasm/index_bg.wasm', () => import('#embedded/resvg'));
    await stayAwake(initWasm(renderer));
  } catch (error) {
    // The host program may use resvg too, and it can be started only once.
    if (!String(error).includes('Already initialized')) throw error;
  }
  // Without a font, resvg leaves text out and says nothing.
  return dependencyFile('dejavu-fonts-ttf/ttf/DejaVuSans.ttf', () => import('#embedded/font'));
}

export async function svgToPng(svg: string, scale: number): Promise<Uint8Array> {
  font ??= start();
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
