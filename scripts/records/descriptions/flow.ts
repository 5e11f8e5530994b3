import { array, input, integer, number, optional, output } from '../shapes.js';
import { CameraLens } from './vision.js';

export const FlowSettings = input(
  { windowPx: integer, maxLevel: integer, maxIterations: integer, epsilon: number },
  { name: 'flow::Settings', header: 'flow/point_carrier.h', without: ['camera'] },
);

export const FlowSearch = input({ camera: CameraLens, settings: FlowSettings });

export const SceneTurn = output({ toNext: array(number, 9), errorPx: number });

export const TurnOutcome = output({ turn: optional(SceneTurn) });
