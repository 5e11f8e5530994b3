export * as calibration from './calibration/index.js';
export * as capture from './capture/index.js';
export * as crt from './crt/index.js';
export * as eye from './eye/index.js';
export * as neon from './neon/index.js';
export * as overlay from './overlay/index.js';
export * as plot from './plot/index.js';
export * as surface from './surface/index.js';
export * as video from './video/index.js';
export * from './export/index.js';

export type { SaveOptions } from './io/output.js';
export type { Source } from './io/source.js';
export type { WasmModuleName } from './platform/platform.js';
export { PhysiolensError, type ErrorCode, type Warning } from './runtime/errors.js';
export type { Progress, TaskOptions } from './runtime/task.js';
export { setWasmSource, type WasmSource } from './runtime/wasm-source.js';
