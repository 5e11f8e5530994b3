/**
 * Awaits work that V8 does in the background, with a timer pending. When its event loop is empty, Node blocks until all
 * background tasks are done, and never wakes if one of them is waiting for the main thread to collect garbage.
 */
export async function stayAwake<T>(work: Promise<T>): Promise<T> {
  const timer = setInterval(() => undefined, 60_000);
  try {
    return await work;
  } finally {
    clearInterval(timer);
  }
}
