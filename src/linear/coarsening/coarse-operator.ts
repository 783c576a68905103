import type { Backend, DeviceArray, Step } from '../../compute/backend.ts';
import { add } from '../../symbolic/algebra.ts';
import { bindStores } from '../../symbolic/compile.ts';
import { f } from '../../symbolic/formula.ts';
import type { Records } from '../../symbolic/memory.ts';
import type { Node } from '../../symbolic/node.ts';
import { createLoop, reduce, thread, whole } from '../../symbolic/node.ts';
import type { CoarseLevel, DeviceLists } from '../hierarchy.ts';
import type { Matrix } from '../matrix.ts';
import { raisePressureCoupling } from './pressure-coupling.ts';

/** The sum of the fine records in one list. */
function summed({ starts, items }: DeviceLists, fine: Records, list: Node): Node[] {
  const loop = createLoop(starts.at(list)[0], starts.at(add(list, whole(1)))[0], 1);
  return fine.at(items.at(loop.slot)[0]).map((word) => reduce(loop, 'add', word));
}

/** Each coarse record is the sum of the fine ones in its list. */
export function restrict(
  backend: Backend,
  lists: DeviceLists,
  fine: Records,
  coarse: Records,
): Step {
  const stores = coarse.store(thread, summed(lists, fine, thread));
  return bindStores(backend, 'restrict', lists.starts.length - 1, stores);
}

/**
 * Galerkin's operator R A P, for a P that is constant on each aggregate. Its convection is right,
 * but its diffusion is that of the fine cells' short distances, and so too strong. `rescaled` takes
 * part of that excess off every unknown but pressure. Under upwinding, L_ij = -D - max(-F, 0), so
 * the diffusion D is the smaller of -L_ij and -L_ji.
 *
 * Columns that are scaled for `relative` changes can make a row sum negative, and a coarse diagonal
 * with it. Those sums are raised to zero, so that every coarse level is diagonally dominant.
 */
export function coarseOperator(
  fine: Matrix,
  coarse: Matrix,
  level: CoarseLevel,
  { rescaled, relative, scratch }: { rescaled: boolean; relative: boolean; scratch: DeviceArray },
): Step[] {
  const { backend, format } = fine;
  const diffusive = format.link.map((row, i) => (i === format.saddle?.pressure ? -1 : row[i]));
  const back = summed(level.linkSources, fine.links, level.transposed.at(thread)[0]);
  const excess = level.excessDiffusion.at(thread);
  const links = summed(level.linkSources, fine.links, thread).map((word, i) =>
    rescaled && diffusive.includes(i)
      ? f`${[word]} - ${excess} * min(max(${[word]}, ${[back[i]]}), 0)`[0]
      : word,
  );
  const own = format.rowSum.map((row, i) => row[i]);
  const rowSums = summed(level.members, fine.rowSums, thread).map((word, i) =>
    relative && own.includes(i) ? f`max(${[word]}, 0)`[0] : word,
  );
  return [
    coarse.bind('coarseRowSums', coarse.rowSums.store(thread, rowSums)),
    bindStores(backend, 'coarseLinks', level.pattern.slots, coarse.links.store(thread, links)),
    ...raisePressureCoupling(coarse, level.squaredAreas, scratch),
  ];
}
