// Which part of a recording a player has loaded. A wrong guess would show another moment's gaze, so doubt is an error.
import { displayName } from '../../../io/http/remote.js';
import { asRemote, openSource } from '../../../io/source.js';
import { invalidInput, PhysiolensError } from '../../../runtime/errors.js';
import { describeVideo, type Listing, type SceneFile, type SceneFiles, type Stretch } from './scene-files.js';

/** A file lasts as long as its sound, which can run on after its last frame. */
const DURATION_SLACK_S = 1;

const fileNameOf = (name: string): string => displayName(name).replaceAll('%20', ' ').split(/[\\/]/).at(-1) ?? '';

/** `undefined` for a stream, and for a server that lets the element read a file and not the page. */
async function listingAt(url: string): Promise<Listing | undefined> {
  try {
    const source = await openSource(url);
    return { bytes: source.size, times: (await describeVideo(source)).times };
  } catch (error) {
    if (error instanceof PhysiolensError) return undefined;
    throw error;
  }
}

/** The one file that is left by the tests, in turn. A test that no file passes tells nothing. */
function narrow(files: readonly SceneFile[], tests: readonly ((file: SceneFile) => boolean)[]): SceneFile {
  let left = files;
  for (const test of tests) if (left.some(test)) left = left.filter(test);
  if (left.length === 1) return left[0];
  const parts = left.map(({ part }) => part).join(' or ');
  throw invalidInput(`The element's video could be part ${parts} of the recording. Say which with the option "part".`);
}

function notOfRecording(has: string, parts: readonly string[]): PhysiolensError {
  return invalidInput(`The element's video is not the recording's: it has ${has}, and not ${parts.join(' or ')}.`);
}

/** `part` is the caller's word. The element may have the file itself, a copy with the same frames, or all parts joined. */
export async function recognise(element: HTMLVideoElement, scene: SceneFiles, part?: number): Promise<Stretch> {
  const { currentSrc: url, duration } = element;
  const files = scene.files.filter((file) => part === undefined || file.part === part);
  if (files.length === 0) throw invalidInput(`The recording's scene video has no part ${part ?? ''}.`);
  const withoutFragment = url.replace(/#.*/s, '');
  const own = files.find(({ location }) => !location.zipEntry && asRemote(location.source)?.url === withoutFragment);
  if (own) return own;

  const hasName = ({ location }: SceneFile): boolean => fileNameOf(location.name) === fileNameOf(url);
  const listing = url ? await listingAt(url) : undefined;
  if (!listing) {
    const ends = files.map(({ times }) => times[times.length - 1]);
    const asLong = files.filter((_, i) => Math.abs(ends[i] - duration) <= DURATION_SLACK_S);
    if (asLong.length > 0) return narrow(asLong, [hasName]);
    const inSeconds = (seconds: number): string => `${seconds.toFixed(1)} s`;
    throw notOfRecording(`a length of ${inSeconds(duration)}`, ends.map(inSeconds));
  }

  const { bytes, times } = listing;
  const asMany = files.filter((file) => file.times.length === times.length);
  if (asMany.length > 0) return { ...narrow(asMany, [(file) => file.bytes === bytes, hasName]), times };
  const allStamped = files.every((file) => file.count === file.times.length);
  if (allStamped && part === undefined && times.length === scene.video.frameCount) {
    return { times, first: 0, count: times.length };
  }
  const counts = files.map((file) => String(file.times.length));
  throw notOfRecording(`${times.length} frames`, counts);
}
