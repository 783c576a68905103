// The one table of solver parameters. None of them changes a converged answer. "Measured" means chosen
// on the robustness suite and the tutorials together: see docs/convergence.md.

/** How a steady run starts, by the kind of its equations. */
export interface StartParameters {
  /** The first local Courant number of pseudo-time. */
  readonly courant: number;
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

export const steadyParameters = {
  start: {
    /**
     * Laminar and incompressible: Picard's method converges from rest, so no damping is paid for until
     * it fails. Alone it overshoots where vortices stretch, and Newton's whole term makes the Jacobian
     * too indefinite for the multigrid. Half of it cures the one without the other.
     */
    laminar: {
      courant: Infinity,
      newtonShare: 0.5,
      accelerateBelow: Infinity,
      andersonDepth: 5,
      developingAbove: 3e-3,
      stallWindow: 20,
    },
    /** The same with a lagged viscosity or stress, which leaves more slow modes. Measured. */
    lagged: {
      courant: Infinity,
      newtonShare: 0.5,
      accelerateBelow: Infinity,
      andersonDepth: 20,
      developingAbove: 0,
      stallWindow: 50,
    },
    /** Turbulent or compressible. The Courant number is that of Yildirim et al. (2019); the rest is measured. */
    stiff: {
      courant: 5,
      newtonShare: 0,
      accelerateBelow: 0.03,
      andersonDepth: 15,
      developingAbove: 0.05,
      stallWindow: 30,
    },
  } satisfies Record<string, StartParameters>,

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
  },
  /** A model's own rate of pseudo-time, for all cells alike, fades in proportion below this size of correction. */
  sharedRateFadesBelow: 0.1,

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
  },

  /** The forcing term: the factor by which a linear solve cuts its error. An iteration gains less in 3D. Measured. */
  forcing: { plane: 0.35, solid: 0.55, solidWithModels: 0.45, afterSetback: 0.35, slow: 0.15 },
  /** A solve that raises the speed by `factor` was measured on the wrong scales, and is repeated with this forcing term. */
  speedJump: { factor: 3, forcing: 0.003 },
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
