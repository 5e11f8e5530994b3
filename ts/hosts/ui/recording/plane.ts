// What areas are drawn on: a surface that the gaze was mapped onto, one that an export has already, or the scene.
import { PhysiolensError } from '../../../runtime/errors.js';
import type { Aoi } from '../../../subpaths/eye.js';
import type { Bounds, MappedSurface } from '../../../subpaths/surface.js';
import type { Events } from '../../../table/index.js';
import type { Task } from '../parts/activity.js';
import type { Contents } from './contents.js';
import type { RecordingContext } from './context.js';
import type { Work } from './work.js';

export interface Plane {
  readonly bounds: Bounds;
  /** A picture that fills the bounds, where there is one. */
  readonly picture: ImageData | Blob | undefined;
  /** The fixations that a study would take, with their positions on the plane. */
  fixations(method: Work['fixations'], task: Task): Promise<Events>;
  heatmap(areas: readonly Aoi[], width: number): Promise<string>;
}

async function fixationsOf(
  { worker }: RecordingContext,
  { recording, fixations }: Contents,
  method: Work['fixations'],
  task: Task,
): Promise<Events> {
  return (method ? undefined : fixations) ?? worker.eye.findFixations(recording, { method, ...task });
}

export async function mappedPlane(
  context: RecordingContext,
  contents: Contents,
  mapped: MappedSurface,
): Promise<Plane> {
  const { surface, plot } = context.worker;
  const { bounds, gaze, layout } = mapped;
  const background = mapped.background?.picture;
  return {
    bounds,
    picture: await background?.toImageData(),
    fixations: async (method, task) =>
      surface.mapFixations(await fixationsOf(context, contents, method, task), gaze, { overwrite: true }),
    heatmap: (areas, width) => plot.surfaceHeatmap(gaze, layout, { background, width, aois: areas.at(0) && areas }),
  };
}

/** For gaze that is taken as it is. A study of this one recording gives its extent, its picture and its heatmap. */
export async function givenPlane(
  context: RecordingContext,
  contents: Contents,
  frame: number | undefined,
  task: Task,
): Promise<Plane> {
  const { worker, source, index, name, desk } = context;
  const { space, edits } = desk.work;
  const study = await worker.eye.runStudy(source, {
    recording: index,
    space,
    open: { edits: { recordings: edits } },
    ...task,
  });
  if (study.heatmaps.length === 0) {
    const [error] = study.tables.recordings.texts('error');
    throw new PhysiolensError('NOT_FOUND', error || 'The size of the surface is unknown: its picture is missing.');
  }
  const scene = space === 'scene' ? await contents.video?.frame(frame ?? 0) : undefined;
  const jpeg = study.background && new Blob([study.background.jpeg as Uint8Array<ArrayBuffer>]);
  return {
    bounds: study.heatmaps[0].bounds,
    picture: (await scene?.toImageData()) ?? jpeg,
    fixations: (method, own) => fixationsOf(context, contents, method, own),
    heatmap: (areas, width) => worker.plot.studyHeatmap({ ...study, areas }, { recording: name, width }),
  };
}
