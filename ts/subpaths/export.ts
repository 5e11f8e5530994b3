export type { Json, JsonObject } from '../io/json.js';
export { bidsExport, type BidsMetadata, type BidsOptions } from '../tracking/export/bids.js';
export { cloudExport, type CloudExportOptions } from '../tracking/export/cloud.js';
export type { FileSet } from '../tracking/export/file-set.js';
