import type { PolyMesh } from '../foam/poly-mesh.ts';
import { isOpenBoundary } from '../fv/joins.ts';
import { linearParameters, steadyParameters } from '../parameters.ts';
import type { FlowProblem } from '../physics/flow/problem.ts';
import type { SolverSettings } from './solver-types.ts';

interface Counts {
  readonly cells: number;
  readonly faces: number;
  /** Faces, counted once for each of their cells. */
  readonly sides: number;
  readonly axes: number;
}

function countsOf({ cellCount, neighbour, patches }: PolyMesh): Counts {
  const sum = (chosen: typeof patches): number =>
    chosen.reduce((total, { size }) => total + size, 0);
  const boundaryFaces = sum(patches.filter(isOpenBoundary));
  const emptyFaces = sum(patches.filter(({ type }) => type === 'empty'));
  const joins = (sum(patches) - boundaryFaces - emptyFaces) / 2;
  const faces = neighbour.length + joins + boundaryFaces;
  return {
    cells: cellCount,
    faces,
    sides: 2 * faces - boundaryFaces,
    axes: emptyFaces > 0 ? 2 : 3,
  };
}

/** That of the matrix's links. */
export function largestArrayBytes(mesh: PolyMesh): number {
  const { sides, axes } = countsOf(mesh);
  return 4 * (2 * axes + 2) * sides;
}

/**
 * The device memory of a steady laminar run, within about a tenth. Time steps and sources add
 * another tenth. Each component of a model's fields is counted as a scalar equation, which is rough.
 */
export function estimateFlowMemory(
  { mesh, models = [] }: Pick<FlowProblem, 'mesh' | 'models'>,
  settings: SolverSettings,
): number {
  const { cells, faces, sides, axes } = countsOf(mesh);
  const multigrid = settings.preconditioner === 'multigrid';
  const coarseShare = axes === 2 ? 0.36 : 0.2;
  const matrix = (linkWords: number, rowWords: number): number =>
    linkWords * sides + rowWords * cells;
  const solver = (words: number, size: number, coarsened = multigrid): number =>
    coarsened
      ? words +
        size * cells * (6 + 2 * linearParameters.gcr.storedDirections) +
        2 * cells +
        coarseShare * (words + 6 * size * cells)
      : words + size * cells * 8;
  const depth =
    settings.algorithm === 'segregated' ? 1 : steadyParameters.start.laminar.andersonDepth;
  const state = (size: number): number => size * cells * (4 + axes + 2 * depth);

  const size = axes + 1;
  // In a steady run, the gradient and the divergence share their words.
  const block = matrix(axes + 2, size * size);
  const flow =
    settings.algorithm === 'segregated'
      ? block +
        solver(matrix(1, axes * axes), axes, false) +
        solver(matrix(1, 1), 1) +
        (2 * size + 2) * cells
      : solver(block, size);
  const extra = models
    .flatMap(({ fields }) => fields)
    .reduce((sum, { components }) => sum + components, 0);
  const graphs = sides + cells + (multigrid ? (1 + 5 * coarseShare) * sides + 3 * cells : 0);
  const linear = graphs + flow + extra * solver(matrix(1, 1), 1);
  const equations = (3 * axes + 5) * faces + sides + 3 * cells + state(size + extra);
  return Math.round(4 * (linear + (settings.precision === 'mixed' ? 0 : equations)));
}
