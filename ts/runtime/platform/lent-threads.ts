// In Firefox (seen in 153), a worker that starts another now and then freezes for good, timers and all. A page does not.
// So the page starts threads for the library's worker, and hands each a port over which the two then talk directly.
import type { MessageEndpoint, Thread } from './platform.js';

/** These share a thread's channel with other messages, which have none of these members. */
interface Loan {
  /** From the borrower: start a thread with this id, and give it the port. */
  readonly borrow?: number;
  /** From the borrower: end it. */
  readonly giveBack?: number;
  /** To the borrower: it has died. */
  readonly lost?: number;
  readonly reason?: string;
  readonly port?: MessagePort;
}

const postPort = (endpoint: MessageEndpoint, loan: Loan & { port: MessagePort }): void =>
  endpoint.post(loan, [loan.port]);

function endpointOfPort(port: MessagePort): MessageEndpoint {
  return {
    post: (message, transfers) => port.postMessage(message, transfers),
    listen(listener) {
      port.addEventListener('message', (event) => listener(event.data));
      port.start();
    },
  };
}

/** The page's side: `borrower`, which now gets threads from `start` when it asks. They end with it. */
export function lendingTo(borrower: Thread, start: () => Promise<Thread>): Thread {
  const lent = new Map<number, Promise<Thread | undefined>>();
  const takeBack = (id: number): void => {
    void lent.get(id)?.then((thread) => thread?.terminate());
    lent.delete(id);
  };
  const lend = async (id: number, port: MessagePort): Promise<Thread | undefined> => {
    const report = (reason: string): void => borrower.endpoint.post({ lost: id, reason } satisfies Loan, []);
    try {
      const thread = await start();
      thread.onDeath(report);
      postPort(thread.endpoint, { port });
      return thread;
    } catch (error) {
      report(String(error));
      return undefined;
    }
  };
  borrower.endpoint.listen((message) => {
    const { borrow, giveBack, port } = message as Loan;
    if (borrow !== undefined && port) lent.set(borrow, lend(borrow, port));
    if (giveBack !== undefined) takeBack(giveBack);
  });
  return {
    ...borrower,
    terminate() {
      borrower.terminate();
      for (const id of lent.keys()) takeBack(id);
    },
  };
}

/** The borrower's side: a function that gets a thread from the page. */
export function borrowingFrom(page: MessageEndpoint): () => Thread {
  const deathListeners = new Map<number, (reason: string) => void>();
  let lastId = 0;
  page.listen((message) => {
    const { lost, reason = '' } = message as Loan;
    if (lost !== undefined) deathListeners.get(lost)?.(reason);
  });
  return () => {
    const id = ++lastId;
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener('messageerror', () => deathListeners.get(id)?.('its message could not be read'));
    postPort(page, { borrow: id, port: port2 });
    return {
      endpoint: endpointOfPort(port1),
      onDeath: (listener) => deathListeners.set(id, listener),
      keepAlive: () => undefined,
      terminate() {
        deathListeners.delete(id);
        port1.close();
        page.post({ giveBack: id } satisfies Loan, []);
      },
    };
  };
}

/** Any thread's side: its parent, or its borrower from the moment that it is lent. */
export function parentOrBorrower(parent: MessageEndpoint): MessageEndpoint {
  const listeners: ((message: unknown) => void)[] = [];
  const deliver = (message: unknown): void => listeners.forEach((listener) => listener(message));
  let partner = parent;
  parent.listen((message) => {
    const { port } = message as Loan;
    if (port) {
      partner = endpointOfPort(port);
      partner.listen(deliver);
    } else deliver(message);
  });
  return {
    post: (message, transfers) => partner.post(message, transfers),
    listen: (listener) => listeners.push(listener),
  };
}
