import type { FolderSource } from '../../../io/tree/index.js';
import type { Dataset } from '../../../subpaths/neon.js';
import type { InWorker, PhysiolensWorker } from '../../worker/index.js';
import { Activity } from '../parts/activity.js';
import type { Desk } from './desk.js';

/** What the cards of an open project work with. */
export interface ProjectContext {
  readonly worker: PhysiolensWorker;
  readonly source: FolderSource;
  readonly dataset: InWorker<Dataset>;
  /** The recordings' names, as a study's tables have them. */
  readonly names: readonly string[];
  readonly desk: Desk;
  /** How the names of saved files begin. */
  readonly stem: string;
  /** Fires when the cards leave the page. */
  readonly closed: AbortSignal;
  readonly failed: (error: unknown) => void;
}

/** The same for the cards of one of its recordings. */
export interface RecordingContext extends ProjectContext {
  readonly index: number;
  readonly name: string;
}

/** An activity that ends with its card. */
export function activityIn({ closed, failed }: ProjectContext): Activity {
  const activity = new Activity(failed);
  closed.addEventListener('abort', () => activity.cancel());
  return activity;
}
