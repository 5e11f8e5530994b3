export * as calibration from './subpaths/calibration.js';
export * as capture from './subpaths/capture.js';
export * as crt from './subpaths/crt.js';
export * as eye from './subpaths/eye.js';
export * as neon from './subpaths/neon.js';
export * as overlay from './subpaths/overlay.js';
export * as plot from './subpaths/plot.js';
export * as surface from './subpaths/surface.js';
export * as video from './subpaths/video.js';
export * from './subpaths/export.js';

export type { SaveOptions } from './io/output.js';
export type { RemoteSource, Source } from './io/source.js';
export type { WasmModuleName } from './runtime/platform/platform.js';
export { PhysiolensError, type ErrorCode, type Warning } from './runtime/errors.js';
export type { Progress, TaskOptions } from './runtime/tasks/task.js';
export type { WarningEntry } from './runtime/warnings/entry.js';
export { WARNING_CODES, type WarningCode } from './runtime/warnings/registry.js';
export { setWasmSource, type WasmSource } from './runtime/wasm/wasm-source.js';
