// Generated from scripts/records/descriptions/flow.ts by "npm run records". Do not edit.
import type { RecordReader } from '../record.js';
import { writeCameraLens, type CameraLens } from './vision.js';

export interface FlowSettings {
  readonly windowPx: number;
  readonly maxLevel: number;
  readonly maxIterations: number;
  readonly epsilon: number;
}

export function writeFlowSettings(value: FlowSettings, out: number[] = []): number[] {
  out.push(value.windowPx);
  out.push(value.maxLevel);
  out.push(value.maxIterations);
  out.push(value.epsilon);
  return out;
}

export interface FlowSearch {
  readonly camera: CameraLens;
  readonly settings: FlowSettings;
}

export function writeFlowSearch(value: FlowSearch, out: number[] = []): number[] {
  writeCameraLens(value.camera, out);
  writeFlowSettings(value.settings, out);
  return out;
}

export interface SceneTurn {
  readonly toNext: readonly number[];
  readonly errorPx: number;
}

export function readSceneTurn(record: RecordReader): SceneTurn {
  return {
    toNext: record.items(() => record.number(), 9),
    errorPx: record.number(),
  };
}

export interface TurnOutcome {
  readonly turn: SceneTurn | undefined;
}

export function readTurnOutcome(record: RecordReader): TurnOutcome {
  return {
    turn: record.flag() ? readSceneTurn(record) : undefined,
  };
}
