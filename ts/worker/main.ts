// What each thread of the pool runs.
import { platform } from '#platform';
import { serve } from '../pool/serve.js';
import { JOBS } from './jobs.js';

void platform.parentEndpoint().then((endpoint) => serve(JOBS, endpoint));
