export { frameCountOf, type FrameRange, type VideoJob } from './job.js';
export { poolRules, runVideoJob, type JobResult, type PoolOptions } from './run-job.js';
