import { gridJob, traceJob } from '../crt/video-jobs.js';
import type { VideoJob } from '../pool/job.js';
import { sliceJob } from '../slicing/slice-job.js';
import { brightnessJob } from '../surface/jobs/brightness.js';
import { contoursJob } from '../surface/jobs/contours.js';
import { markersJob } from '../surface/jobs/markers.js';
import { scanpathJob } from '../surface/jobs/scanpath.js';

/** Every job that workers can run. Browsers download all that these import, so keep each job in a file of its own. */
export const JOBS: readonly VideoJob<never, unknown>[] = [
  traceJob,
  gridJob,
  brightnessJob,
  contoursJob,
  markersJob,
  scanpathJob,
  sliceJob,
];
