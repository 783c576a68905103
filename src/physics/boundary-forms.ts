// What the boundary conditions of all fields are made of.

/** One number for the faces of a whole patch, or one for each of them. */
export type FaceScalars = number | Float64Array;

/** A quantity that depends on whether fluid enters or leaves through the face. */
export interface ByDirection<T> {
  readonly inflow: T;
  readonly outflow: T;
}

/** The flow in the cells next to a patch, one value for each face. */
export interface PatchFlow {
  readonly velocity: Float64Array;
  readonly pressure: Float64Array;
}

/** `varies` tells the solver how often to ask: once, at each time step, or at each iteration. */
export type Condition<Coefficients> =
  | { readonly varies: 'never' | 'withTime'; at(time: number): Coefficients }
  | { readonly varies: 'withFlow'; at(time: number, flow: PatchFlow): Coefficients };

/** What a condition may tell a model besides its mixed form. The model that reads each says what it means. */
export type ExtraName =
  | 'mirror'
  | 'movesWithMesh'
  | ('heatFlux' | 'transfer' | 'ambient')
  | ('perDensity' | 'isentropic' | 'total' | 'wave' | 'pull' | 'far')
  | ('slipFactor' | 'slipExponent' | 'extrapolated' | 'contactAngle')
  | ('calculated' | 'intensity' | 'mixingLength')
  | ('nutk' | 'nutU' | 'nutUSpalding' | 'nutLowRe' | 'Cmu' | 'kappa' | 'E' | 'yPlusLam')
  | ('wallFunction' | 'lowRe' | 'blended' | 'beta1' | 'Prt' | 'P' | 'yPlusThermal');

/** Each is zero on patches that lack it. */
export type Extras = { readonly [Name in ExtraName]?: FaceScalars };
