// What each thread of the pool runs.
import { platform } from '#platform';
import { JOBS } from './jobs.js';
import { serve } from './serve.js';

void platform.parentEndpoint().then((endpoint) => serve(JOBS, endpoint));
