export type { Json, JsonObject } from '../io/json.js';
export { bidsExport, type BidsMetadata, type BidsOptions } from './bids.js';
export { cloudExport, type CloudExportOptions } from './cloud.js';
export type { FileSet } from './file-set.js';
