/** The endings of the files that are taken for videos where there is only a name to go by. */
export const VIDEO_ENDINGS =
  'mp4 m4v mov avi wmv asf mkv webm 3gp ts mts m2ts mpg mpeg m2v vob dv flv gif y4m h264 264 h265 hevc tif tiff'.split(
    ' ',
  );

/** For a file's name, path or URL. */
export const isVideoName = (name: string): boolean =>
  new RegExp(`\\.(${VIDEO_ENDINGS.join('|')})${name.includes('://') ? '([?#]|$)' : '$'}`, 'i').test(name);
