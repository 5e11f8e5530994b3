import { filmJob } from '../../crt/film/film-job.js';
import { traceJob } from '../../crt/scene/trace-job.js';
import type { VideoJob } from '../../media/video/pool/job.js';
import { sliceJob } from '../../media/video/slice/slice-job.js';
import { brightnessJob } from '../../tracking/surface/jobs/brightness.js';
import { contoursJob } from '../../tracking/surface/jobs/contours.js';
import { markersJob } from '../../tracking/surface/jobs/markers.js';
import { picturesJob } from '../../tracking/surface/jobs/pictures.js';
import { scanpathJob } from '../../tracking/surface/jobs/scanpath.js';
import { turnsJob } from '../../tracking/surface/jobs/turns.js';

/** Every job that workers can run. Browsers download all that these import, so keep each job in a file of its own. */
export const JOBS: readonly VideoJob<never, unknown>[] = [
  traceJob,
  filmJob,
  brightnessJob,
  contoursJob,
  markersJob,
  picturesJob,
  scanpathJob,
  sliceJob,
  turnsJob,
];
