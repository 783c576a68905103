import type { PolyMesh, Vector } from '../../foam/poly-mesh.ts';
import type {
  ConvectionScheme,
  GradientScheme,
  NormalGradientScheme,
  TimeScheme,
} from '../../fv/schemes.ts';
import type { Geometry } from '../../mesh/geometry.ts';
import type { ByDirection, Condition, Extras, FaceScalars } from '../boundary-forms.ts';
import type { FieldInfo } from '../field-input.ts';

/**
 * A flow, without its models. Everything is in SI units and the mesh's own order, and vectors
 * are packed as x, y, z. Pressure is kinematic unless a model gives the fluid a density.
 */
export interface FlowDefinition {
  readonly mesh: PolyMesh;
  readonly geometry: Geometry;
  /** Kinematic and constant, unless a model replaces it. */
  readonly viscosity: number;
  /** Leaves U and p as they start, and solves the models' equations alone. */
  readonly frozen?: boolean;
  /** The volume flux of a frozen flow through each face, if not that of the interpolated velocity. */
  readonly givenFlux?: Float64Array;
  /** The `phi` that a transient run starts from, where the solver's memory does not hold it. */
  readonly firstFlux?: Float64Array;
  /** What velocity and pressure are written as, if not U and a kinematic p. Null leaves one out. */
  readonly written?: { readonly velocity?: null; readonly pressure?: FieldInfo | null };
  /** 1 in the cells that take no part in the flow, and 0 in the others. */
  readonly solid?: Float64Array;
  readonly initial: FlowState;
  /** One for each patch; undefined for `empty`, `cyclic` and `wedge`, which the mesh decides. */
  readonly boundaries: readonly (FlowBoundary | undefined)[];
  readonly schemes: FlowSchemes;
  /** Sets the level of pressure where no boundary does. */
  readonly pressureReference: { readonly cell: number; readonly value: number };
  readonly sources: readonly MomentumSource[];
  readonly scalarSources?: readonly ScalarSource[];
  readonly meanVelocity?: MeanVelocityForcing;
  /** Read by the segregated algorithm alone. `consistent` selects SIMPLEC. */
  readonly relaxation: {
    readonly velocity: number;
    readonly pressure: number;
    readonly consistent: boolean;
  };
}

/** All that a run needs to start or to continue. */
export interface FlowState {
  readonly time: number;
  readonly velocity: Float64Array;
  readonly pressure: Float64Array;
  /** The cell values of the models' fields, by name. */
  readonly others?: Readonly<Record<string, Float64Array>>;
  /** The mesh's points, where they have moved. */
  readonly points?: Float64Array;
  /**
   * What the solver remembers besides the fields, such as rates of change for a second-order time
   * scheme. Whoever stores a state keeps these arrays as they are, at full precision.
   */
  readonly memory: Readonly<Record<string, Float64Array>>;
}

export interface FlowSchemes {
  /** Undefined for a steady problem. */
  readonly time?: TimeScheme;
  readonly convection: ConvectionScheme;
  /** Momentum has no convection term. */
  readonly creeping?: boolean;
  readonly velocityGradient: GradientScheme;
  readonly pressureGradient: GradientScheme;
  readonly diffusion: NormalGradientScheme;
  /** Moves interpolated values to the true face centre. */
  readonly skewCorrection: boolean;
}

export type FaceVectors = Vector | Float64Array;

/**
 * Every condition is one mixed form: with a fraction f from 0 to 1,
 *   face value = f * value + (1 - f) * (cell value + gradient * normal distance).
 * Velocity has one fraction for its normal part and one for its tangential part.
 */
export interface VelocityCoefficients {
  readonly value: FaceVectors;
  readonly gradient: FaceVectors;
  readonly normalFraction: ByDirection<FaceScalars>;
  readonly tangentialFraction: ByDirection<FaceScalars>;
  /**
   * True where pressure decides the flux even though the fraction is 1, as for `inletOutlet`: the
   * value then only says what entering fluid carries.
   */
  readonly freeFlux?: boolean;
  /** Drops the wall-normal viscous stress, which is zero in the continuum. */
  readonly shearOnly?: boolean;
  /** Blends the inflow and outflow fractions by the flow's angle to the face, as `freestream` does. */
  readonly blendByAngle?: boolean;
  readonly extras?: Extras;
}

export interface PressureCoefficients {
  readonly value: FaceScalars;
  readonly gradient: FaceScalars;
  readonly fraction: ByDirection<FaceScalars>;
  /** `value` is a total pressure: entering fluid has it less half its squared speed. */
  readonly total?: boolean;
  readonly extras?: Extras;
  readonly blendByAngle?: boolean;
}

export interface FlowBoundary {
  readonly velocity: Condition<VelocityCoefficients>;
  readonly pressure: Condition<PressureCoefficients>;
}

/** A 3 x 3 tensor, row by row. */
export type Tensor = readonly number[];

/** The force on a unit mass in some cells: acceleration - (linear + |U| quadratic) . U. */
export interface MomentumSource {
  /** Undefined for the whole mesh. */
  readonly cells?: Int32Array;
  readonly varies: 'never' | 'withTime';
  at(time: number): {
    /** One vector for all of `cells`, or one for each. */
    readonly acceleration?: Vector | Float64Array;
    readonly linear?: Tensor;
    readonly quadratic?: Tensor;
  };
}

/** What a field gains in a unit volume of some cells: explicit + implicit * its value. */
export interface ScalarSource {
  readonly field: string;
  readonly cells?: Int32Array;
  readonly varies: 'never' | 'withTime';
  at(time: number): {
    readonly explicit?: readonly [number];
    readonly implicit?: readonly [number];
  };
}

/** A uniform force along `velocity`, as large as it takes to make that the mean over `cells`. */
export interface MeanVelocityForcing {
  readonly cells?: Int32Array;
  readonly velocity: Vector;
}
