import { interleave, interleaved, STRIDE } from '../linear/pattern.ts';
import { add, operate, subtract } from '../symbolic/algebra.ts';
import { f } from '../symbolic/formula.ts';
import { componentName } from '../symbolic/labels.ts';
import type { Store } from '../symbolic/memory.ts';
import type { Loop, Node } from '../symbolic/node.ts';
import { createLoop, reduce, thread, whole, zero } from '../symbolic/node.ts';
import type { Value } from '../symbolic/value.ts';
import type { Domain } from './domain.ts';
import { changesOf } from './field.ts';
import { valueCount } from './host-mesh.ts';
import type { PointMethod } from './point-stencils.ts';
import { pointStencils } from './point-stencils.ts';

/** The entry of a cell's stencil in the loop over it. */
interface Stencil {
  readonly loop: Loop;
  readonly item: Node;
  readonly weight: Value;
}

const known = new WeakMap<Domain, Partial<Record<PointMethod, Stencil>>>();

/** The sum of weight * (other - cell) over a stencil from the host; `fallback` where that is empty. */
export function wideGradient(
  domain: Domain,
  value: Value,
  method: PointMethod,
  fallback: Value,
): Value {
  const stencils = known.get(domain) ?? {};
  known.set(domain, stencils);
  const { loop, item, weight } = (stencils[method] ??= uploadStencils(domain, method));

  // The values of cells and of boundary faces, in one run.
  const { topology, pages } = domain;
  const planes = value.map((_, i) =>
    pages.plane(valueCount(topology), false, componentName('value', i, value.length)),
  );
  const stores = (index: Node, of: Value): Store[] =>
    planes.map((plane, i) =>
      plane.store(index, subtract(of[i], subtract(value[i], changesOf(value)[i]))),
    );
  domain.produce(planes, () => {
    const afterCells = (index: Node): Node => add(index, whole(topology.cellCount));
    const passes = [
      domain.pass('stencilValues', stores(thread, value)),
      domain.facePass(
        'stencilValues',
        (face) => stores(afterCells(face.geometry.boundaryIndex), face.far(value)),
        ['boundary'],
      ),
    ];
    const refresh = (): void => passes.forEach((pass) => pass.refresh());
    return { run: refresh, refresh };
  });

  const jump = planes.map((plane) => subtract(plane.at(item, 'Other'), plane.at(thread)));
  const sum = f`${weight} * ${jump}`.map((part) => reduce(loop, 'add', part));
  return f`${[operate('less', loop.start, loop.end)]} ? ${sum} : ${fallback}`;
}

function uploadStencils(domain: Domain, method: PointMethod): Stencil {
  const { pages, topology } = domain;
  let stencils = pointStencils(domain.host, method);
  const layout = interleave(stencils.starts);
  const { ranges, items } = interleaved(stencils, layout);
  const [start, end] = [0, 1].map((which) => {
    const plane = pages.plane(topology.cellCount, true, ['firstSlot', 'endSlot'][which]);
    plane.write(() => ranges.filter((_, at) => at % 2 === which));
    return plane.at(thread);
  });
  const loop = createLoop(start, end, STRIDE, false, 'stencil');
  const itemPlane = pages.plane(layout.slots, true, 'other');
  itemPlane.write(() => items);

  const weights = new Map(
    topology.frame.axes.map((axis) => [
      axis,
      pages.plane(layout.slots, false, componentName('weight', axis, 3)),
    ]),
  );
  const writeWeights = (): void => {
    for (const [axis, plane] of weights) {
      const numbers = new Float64Array(layout.slots);
      layout.firsts.forEach((first, cell) => {
        for (let k = stencils.starts[cell]; k < stencils.starts[cell + 1]; k++) {
          numbers[first + STRIDE * (k - stencils.starts[cell])] = stencils.weights[3 * k + axis];
        }
      });
      plane.write(() => numbers);
    }
  };
  writeWeights();
  domain.afterMove.push(() => {
    stencils = pointStencils(domain.host, method);
    writeWeights();
  });
  const weight = [0, 1, 2].map((axis) => weights.get(axis)?.at(loop.slot) ?? zero);
  return { loop, item: itemPlane.at(loop.slot), weight };
}
