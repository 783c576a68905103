// The one table of solver parameters. None of them changes a converged answer. "Measured" means chosen
// on the robustness suite and the tutorials together: see docs/convergence.md.

/** How a steady run starts, by the kind of its equations. */
export interface StartParameters {
  /** The first local Courant number of pseudo-time. */
  readonly courant: number;
  /** Whether `courant.stretch` acts on it too, and not on the models' own rate alone. */
  readonly stretchesLocalSteps: boolean;
  /** The share of Newton's convection term in the Jacobian of momentum. */
  readonly newtonShare: number;
  /** Anderson acceleration begins when the corrections are below this. */
  readonly accelerateBelow: number;
  /** The earlier iterations that it uses. */
  readonly andersonDepth: number;
  /** Corrections above this that hardly shrink or turn are a flow that is still developing. */
  readonly developingAbove: number;
  /** Iterations in which the corrections must halve, or the run has stagnated. */
  readonly stallWindow: number;
}

/** Turbulent or compressible. The Courant number is that of Yildirim et al. (2019); the rest is measured. */
const stiff: StartParameters = {
  courant: 5,
  stretchesLocalSteps: true,
  newtonShare: 0,
  accelerateBelow: 0.03,
  andersonDepth: 20,
  developingAbove: 0.05,
  stallWindow: 30,
};

export const steadyParameters = {
  start: {
    /**
     * Laminar and incompressible: Picard's method converges from rest, so no damping is paid for until
     * it fails. Alone it overshoots where vortices stretch, and Newton's whole term makes the Jacobian
     * too indefinite for the multigrid. Half of it cures the one without the other.
     */
    laminar: {
      courant: Infinity,
      stretchesLocalSteps: true,
      newtonShare: 0.5,
      accelerateBelow: Infinity,
      andersonDepth: 5,
      developingAbove: 3e-3,
      stallWindow: 20,
    },
    /** The same with a lagged viscosity or stress, which leaves more slow modes. Measured. */
    lagged: {
      courant: Infinity,
      stretchesLocalSteps: true,
      newtonShare: 0.5,
      accelerateBelow: Infinity,
      andersonDepth: 20,
      developingAbove: 0,
      stallWindow: 50,
    },
    stiff,
    /** Where turbulence can reach the wall, its lag behind the flow makes stretched steps oscillate. */
    wallResolved: { ...stiff, stretchesLocalSteps: false },
  } satisfies Record<string, StartParameters>,
  /** Below this Mach number a laminar gas starts as a liquid does: its speed changes its density by under 1%. */
  slowGasBelow: 0.1,

  courant: {
    /**
     * Switched evolution relaxation. At corrections of the fields' own size a step is `flowThrough` of the
     * time to cross the mesh, taken as `fewestCells` across at least. It grows as they fall, within `growth`.
     */
    flowThrough: 0.2,
    fewestCells: 70,
    growth: { least: 0.7, most: 1.5 },
    /** It never falls below this, as the Jacobian of continuity assumes steps longer than a cell's own time. */
    least: 2,
    /** After a breakdown or a stall it is at most `restart`, and then falls by `reduction` each time. */
    restart: 100,
    reduction: 4,
    /** A stall takes it no lower than this, and a run that breaks down at `hopeless` has diverged. */
    leastOnStall: 25,
    hopeless: 0.1,
    /** Beyond this the damping is dropped. */
    undamped: 1e5,
    /** A model's own rate of pseudo-time, for all cells alike, fades in proportion below this size of correction. */
    sharedRateFadesBelow: 0.1,
    /**
     * Corrections that keep their direction are limited by the step, as when a front crosses the mesh. Steps are
     * stretched while the cosine between them is `above`, and shrink back when it is `below`. Measured.
     */
    stretch: { above: 0.8, below: 0.6, rise: 1.5, fall: 2, most: 8 },
  },
  /** After this share of a stall window the monitors are recorded, in case the run never converges. */
  slowShare: 1 / 3,

  /** Stiff equations are solved several times an iteration (Yildirim et al. 2019), with this share of the damping. */
  subIterations: { count: 3, dampingShare: 0.02 },
  /** One solve changes a turbulence field by these factors at most. Dissipation may rise faster, as that only calms. */
  turbulence: { ratio: { withOmega: 3, otherwise: 2 }, dissipationRise: 10, relaxation: 0.8 },
  /** While damped, no cell's velocity changes by more than this share of the largest speed. */
  largestVelocityChange: 1,

  anderson: {
    /** The first iterations are too far from linear for it, and for Newton's term. */
    plainIterations: 3,
    /** It would take a developing flow back to rest. Such corrections keep this share of their size, and this cosine. */
    developing: { growth: 0.9, alignment: 0.6 },
    /** It is stuck when the same correction comes back so many times. The flow then counts as developing, down to `freeBelow` of that size. */
    stuck: { growth: 0.95, alignment: 0.95, iterations: 3, freeBelow: 0.7 },
  },

  /** The forcing term: the factor by which a linear solve cuts its error. An iteration gains less in 3D. Measured. */
  forcing: { plane: 0.35, solid: 0.55, solidWithModels: 0.45, afterSetback: 0.35, slow: 0.15 },
  /** A solve that raises the speed by `factor` was measured on the wrong scales, and is repeated with this forcing term. */
  speedJump: { factor: 3, forcing: 0.003 },
  /** Corrections that reverse so many times in a row may be undoing the errors of rough solves. Measured. */
  zigzag: { alignment: -0.75, iterations: 3, forcing: 0.05 },
  /** Beyond `slow` cycles the multigrid underestimates the error, and beyond `newton` that term is dropped. */
  cycles: { slow: 8, newton: 12 },

  breakdown: {
    /** The speed has run away at this many times that of the last sound state. */
    speedFactor: 100,
    /** And at this many times the speed that the case's conditions suggest. */
    mostSpeed: 1e9,
    /** A state whose correction is above this tells nothing of the speed to expect. */
    unsettled: 0.5,
    /** Linear solves that may fail in a row. After each the solver changes its cycle, which may be enough. */
    failedSolves: 2,
    /** From the second breakdown, convection is by upwind until the corrections are this small. */
    upwindUntil: 1e-3,
  },

  /**
   * After an undamped trial has failed, the damped corrections must fall by as much, with a margin. In f32 that
   * may be below their noise, so the next trial comes after `longestWait` iterations in any case.
   * A trial within `nearMiss` tolerances is applied.
   */
  retrial: { margin: 0.7, leastShare: 0.01, longestWait: 6, nearMiss: 10 },
  /** In tolerances: the most that a scaled residual, and a relative imbalance of mass or energy, may be. */
  mostResidual: 10,
  mostImbalance: 5,
  /** Corrections below this many roundings that stop falling have met the limit of the precision. */
  roundings: 30,

  /** SIMPLE converges slowly and evenly. Its rate is taken over `rateWindow`, and counts for `mostRemainder` at most. */
  segregated: { stallWindow: 500, rateWindow: 20, mostRemainder: 100 },
};

export const implicitParameters = {
  andersonDepth: 5,
  mostIterations: 50,
  /** The forcing term, and the same where density jumps, which magnifies what is left. Measured. */
  forcing: { usual: 0.2, tight: 0.1 },
  /** In tolerances: the most that a step's last correction may be. */
  allowance: { firstOrder: 100, secondOrder: 10 },
  /** The same, for each unit of its first correction. */
  perFirstCorrection: { firstOrder: 1e4, secondOrder: 1e3 },
  /** A step has diverged when the speed has grown by this factor. */
  speedFactor: 1e3,
  /** The user is told when rounding leaves pressure uncertain by this share. */
  notablePressureNoise: 0.01,
  /**
   * As shares of the cells' through-flow. A stored flux that differs from the velocity's by more than
   * `mostDefect` belongs to another flow. More divergence than `mostDivergence` is a true impulse.
   */
  firstFlux: { mostDefect: 0.2, mostDivergence: 1e-3 },
} as const;

/** When the monitors of a run that does not converge have settled. Measured on synthetic histories too. */
export const settlingParameters = {
  /** The fewest iterations in a window. */
  window: 40,
  /** The same with no period, or where the means scatter by more than `scatter` of the scale. */
  irregularWindow: 60,
  scatter: 5e-4,
  /** A window spans at least these shares of the history and of the run: long runs have slow modes. */
  historyShare: 0.5,
  runShare: 0.2,
  /** The fewest periods in a window, and the same for a band within `drift`. */
  periods: 3,
  smallBandPeriods: 1.5,
  /** A trend within this many standard errors is chance. Twice as many are allowed within `drift`. */
  standardErrors: 2.5,
  /** The means may differ by this share of the scale, or by `wander` times the RMS oscillation. */
  drift: 5e-3,
  wander: 3,
  /** A change below this share of the scale is none, however regular. */
  creep: 2e-4,
  /** Means that follow a parabola within this share of their range are part of a slower wave. */
  smoothness: 0.06,
  /** The RMS may grow by the first share of itself, and by the second where that may be chance. */
  growth: 0.02,
  chanceGrowth: 1,
  /** A band above this share of the scale leaves the mean without meaning. */
  widestBand: 0.5,
  /** A band below this share of the scale is the rounding of f32. */
  rounding: 1e-6,
  /** The iterations in a row that a monitor must pass, since noise passes now and then by chance. */
  confirmations: 3,
  /** A history outlasts this many iterations in a row that are not slow. */
  longestGap: 10,
};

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
 * The linear solvers. Here "measured" means chosen for the least work on the systems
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
