export type { Folder } from './folder.js';
export { openLocation, readLocation, withLocation, type FileLocation } from './location.js';
export { openFolder, type DirectoryHandle, type FolderSource } from './open-folder.js';
