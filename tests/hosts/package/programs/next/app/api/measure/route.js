import { useEverything } from '../../../use-everything.mjs';

export async function POST(request) {
  const { clip, plot } = await request.json();
  return globalThis.Response.json(await useEverything(clip, plot));
}
