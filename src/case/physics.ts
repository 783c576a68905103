import type { Dimensions } from '../foam/dimensions.ts';
import type { MeshWithGeometry } from '../mesh/geometry.ts';
import type { Model } from '../physics/model.ts';
import type { FieldContext } from './boundaries/condition.ts';
import type { CaseContext } from './context.ts';
import type { FieldReader } from './field-reader.ts';
import type { FlowInput } from './flow-fields.ts';
import type { Settings } from './settings.ts';

export interface Constant {
  readonly value: readonly number[];
  readonly dimensions: Dimensions;
}

/** What the readers of a case's physics have found so far. */
export interface Physics {
  readonly models: Model[];
  /** Kinematic. Where a model sets the viscosity, a typical value. */
  viscosity: number;
  /** See `FlowProblem`. */
  solid?: Float64Array;
  points?: Float64Array;
  /** The Prandtl numbers, where the flow carries heat. */
  prandtl?: { readonly laminar: number; readonly turbulent?: number };
  /** What a moving mesh cannot go with. */
  hasInterface?: boolean;
  rotates?: boolean;
  /** For users' equations. */
  readonly constants: Map<string, Constant>;
}

/** Whatever is undefined has been refused: see `present`. */
export interface PhysicsContext extends CaseContext, FieldContext {
  readonly settings: Settings;
  readonly domain?: MeshWithGeometry;
  readonly flow?: FlowInput;
  readonly fields: FieldReader;
  readonly physics: Physics;
  /** See `ReadOptions`. */
  readonly equations?: string;
}

/** Reads one subject's files, and adds what it finds to `context.physics`. */
export type PhysicsReader = (context: PhysicsContext) => Promise<void>;
