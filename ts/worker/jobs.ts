import type { VideoJob } from '../pool/job.js';
import { sliceJob } from '../slicing/slice-job.js';
import { brightnessJob } from '../surface/jobs/brightness.js';

/** Every job that workers can run. Browsers download all that these import, so keep each job in a file of its own. */
export const JOBS: readonly VideoJob<never, unknown>[] = [sliceJob, brightnessJob];
