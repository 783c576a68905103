/** Under-relaxation of a smoother's sweep. */
export interface Relaxation {
  /** In a block with pressure: of pressure, and of its other unknowns. */
  readonly pressure: number;
  readonly others: number;
  /** In a block without pressure, and in one of relative changes. */
  readonly scalar: number;
  readonly relative: number;
}

/** Sweeps before and after the coarse-grid correction. */
export interface Sweeps {
  readonly pre: number;
  readonly post: number;
}

export interface SmootherParameters {
  readonly relaxation: Relaxation;
  readonly sweeps: Sweeps;
  /** On the finest level of a block with pressure, which is most of a cycle's work. */
  readonly coupledSweeps: Sweeps;
  /** On the finest level of a block whose unknowns are relative changes. */
  readonly relativeSweeps: Sweeps;
}

/**
 * Every constant of the linear solvers. "Measured" means chosen for the least work on the systems
 * of bench/linear-solvers.ts and on tutorials' matrices: see docs/linear-solvers.md.
 */
export const linearParameters = {
  gcr: {
    /** Truncation length. Most solves end sooner; after it, the oldest direction is dropped. */
    storedDirections: 4,
    /** Iteration limit. An outer iteration gains nothing from a longer solve. */
    mostIterations: 30,
    /** That for relative changes, where a long solve only follows a front that the limiter will cut. */
    mostRelativeIterations: 12,
    /** After a solve that takes longer, the next uses whichever cycle variant has been fastest. */
    slowIterations: 8,
    /** Forgetting factor of a variant's measured cost, for each solve, since matrices change. */
    costDecay: 0.95,
    /** Stagnation: so many iterations in a row each leave more than this share of the residual. */
    stagnation: { iterations: 3, rate: 0.98 },
  },
  bicgstab: {
    /** Iteration limit. With Jacobi alone, iterations grow with the cells along a side. */
    mostIterations: 5000,
    /** Without multigrid the smoothest errors go last, so the residual must fall this much further. */
    extraReduction: 0.02,
  },
  /** A solve that leaves more than this share has failed: its solution may be small and yet wrong. */
  stalledReduction: 0.7,

  /** Pairwise aggregation, after Notay. */
  aggregation: {
    /** Strength threshold: a row pairs only over a link with this share of its strongest. */
    strongShare: 0.3,
    /** A later link must be this much stronger to be preferred, so rounding cannot break a tie. */
    tieMargin: 1.05,
    /** Faces whose normals have this cosine face the same way. */
    parallelCosine: 0.95,
    /** Bounds what one pass takes from a conductance, where areas cancel or the geometry is wild. */
    leastConductanceShare: 1 / 3,
  },
  hierarchy: {
    /** Coarsening ends at this many rows, which can be solved directly whatever a block's size. */
    fewestRows: 8,
    /** A level that keeps more than this share of its rows is not worth having. */
    stalledShare: 0.8,
    /**
     * The coarsest level's unknowns. A mesh of `largeRows` can afford more, but one workgroup does
     * all the inverting, whose cost goes with the cube.
     */
    directUnknowns: { usual: 96, large: 200, largeRows: 100_000 },
  },
  coarseOperator: {
    /**
     * Diffusion is scaled by (the level's own conductance / the summed one) to this power. 0 is
     * Galerkin's operator and 1 a rediscretisation, which over-corrects. Measured.
     */
    diffusionExponent: { in2D: 0.4, in3D: 0.7 },
    /** The least share of a level's own Rhie-Chow coupling. Evenly merged cells then keep theirs. Measured. */
    pressureCoupling: 0.5,
  },
  cycle: {
    /**
     * A level is visited twice if it has `shrinkage` times fewer rows than the last such level, and is
     * among the `first` of them or has `rows` rows. Smaller levels would cost dispatches and gain little.
     */
    revisit: { shrinkage: 3, first: 3, rows: 2000 },
    /** Coarse-grid damping of a level with pressure that is visited once: a chain of them overshoots. */
    coarseGridDamping: 0.9,
    /**
     * The K-cycle's two step lengths keep within `range` of `safe`, which they take where the
     * projected matrix is indefinite, or singular to within `leastPivot`. Measured.
     */
    krylovSteps: { safe: [1, 0.5], range: 2, leastPivot: 1e-4 },
    /** The factors on a smoother's relaxation in the variants that follow a failed solve. Measured. */
    fallbackRelaxation: { pressure: 0.67, others: 0.88, scalar: 0.85, relative: 0.85 },
  },

  /**
   * Pressure is relaxed most: at high Reynolds numbers its waves otherwise grow in the sweeps.
   * Relative changes span many decades between neighbours, which no constant on an aggregate can
   * follow, so they are smoothed before the coarse-grid correction too, and longer. All measured.
   */
  smoothers: {
    Jacobi: {
      relaxation: { pressure: 0.45, others: 0.85, scalar: 0.8, relative: 0.95 },
      sweeps: { pre: 0, post: 3 },
      coupledSweeps: { pre: 0, post: 2 },
      relativeSweeps: { pre: 4, post: 6 },
    },
    SOR: {
      relaxation: { pressure: 0.6, others: 0.8, scalar: 1, relative: 1 },
      sweeps: { pre: 0, post: 2 },
      coupledSweeps: { pre: 0, post: 2 },
      relativeSweeps: { pre: 2, post: 3 },
    },
    ILU0: {
      relaxation: { pressure: 0.6, others: 0.8, scalar: 1, relative: 1 },
      sweeps: { pre: 0, post: 1 },
      coupledSweeps: { pre: 0, post: 1 },
      relativeSweeps: { pre: 2, post: 2 },
    },
  } satisfies Record<string, SmootherParameters>,
} as const;
