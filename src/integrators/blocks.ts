import type { Backend } from '../compute/backend.ts';
import type { Equation } from '../fv/block-system.ts';
import { BlockSystem } from '../fv/block-system.ts';
import type { Hierarchy } from '../linear/hierarchy.ts';
import type { Graph } from '../linear/pattern.ts';
import { buildHierarchy } from '../linear/hierarchy.ts';
import { uploadPattern } from '../linear/pattern.ts';
import type { Operand } from '../symbolic/value.ts';
import type { Assembled, Corrector } from './correctors/corrector.ts';
import { coupledCorrector } from './correctors/corrector.ts';
import { mixedCorrector } from './correctors/mixed.ts';
import { segregatedCorrector } from './correctors/segregated.ts';
import type { Discretisation } from '../physics/discretisation.ts';
import { InertialSchur } from './correctors/inertial-schur.ts';
import { graphByMaterial } from './material-graph.ts';
import type { SolverSettings } from './solver-types.ts';

/** Equations that are solved together, with their Jacobian and their linear solver. */
export interface SolvedBlock {
  readonly system: BlockSystem;
  readonly corrector: Corrector;
  /** In each outer iteration. */
  readonly solves: number;
}

/** `pseudoRate` is as in `BlockSystem`, and `graph` gives the block a multigrid hierarchy of its own. */
export type BlockMaker = (
  equations: readonly Equation[],
  pseudoRate?: Operand,
  graph?: Graph,
) => SolvedBlock;

/** Gives equations their matrix and their linear solver. */
export function blockMaker(
  discretisation: Discretisation,
  device: Backend,
  settings: SolverSettings,
): BlockMaker {
  const { problem, domain, flow, continuity } = discretisation;
  const { host } = domain;
  const { time } = problem.schemes;
  const passes = Math.max(2, host.topology.frame.dimensions);
  const coarsened = (graph: Graph): Hierarchy | undefined =>
    settings.preconditioner === 'multigrid'
      ? buildHierarchy(device, { ...host, graph }, passes)
      : undefined;
  const shared = coarsened(graphByMaterial(host, problem));
  const pattern =
    device !== domain.backend && uploadPattern(device, host.graph, host.layout, host.rotations);
  // In a time step inertia does the work of relaxation, and a gas's density sets the level of pressure.
  const relaxation = time ? { velocity: 1, pressure: 1, consistent: true } : problem.relaxation;
  const pins = flow.compressible && time ? [] : flow.regions.pins(host);

  return (equations, pseudoRate, graph) => {
    const isFlow = equations.includes(continuity);
    const isSegregated = isFlow && settings.algorithm === 'segregated';
    const schur = isFlow && time && !isSegregated ? new InertialSchur(flow, continuity) : undefined;
    const system = new BlockSystem(domain, schur?.equations(equations) ?? equations, pseudoRate);
    const options = {
      hierarchy: graph ? coarsened(graph) : shared,
      multigrid: problem.multigrid,
      nullSpace: equations.some(({ floats }) => floats) ? pins : [],
      relative: equations.some(({ unknown }) => unknown.coordinates.relative),
    };
    const create = (assembled: Assembled): Corrector =>
      isSegregated
        ? segregatedCorrector(assembled, options, relaxation)
        : coupledCorrector(assembled, options);
    const corrector = pattern
      ? mixedCorrector(system, { backend: device, pattern }, create)
      : create(system);
    return { system, corrector: schur?.wrap(system, corrector) ?? corrector, solves: 1 };
  };
}
