import type { PolyMesh } from '../../foam/poly-mesh.ts';
import { isOpenBoundary } from '../../fv/joins.ts';
import type { SolverSettings } from './solver-types.ts';

export function largestArrayBytes(mesh: PolyMesh): number {
  return 48 * mesh.neighbour.length;
}

export function estimateFlowMemory(mesh: PolyMesh, settings: SolverSettings): number {
  void settings;
  void isOpenBoundary;
  return 1150 * mesh.cellCount;
}
