// Scalar systems with a solution that is chosen first, so that a solve's true error is known.
import { prepareMesh } from '../../src/fv/host-mesh.ts';
import { buildHierarchy } from '../../src/linear/hierarchy.ts';
import { Matrix } from '../../src/linear/matrix.ts';
import { linkSlots, uploadPattern } from '../../src/linear/pattern.ts';
import { createLinearSolver } from '../../src/linear/solver.ts';
import { computeGeometry } from '../../src/mesh/geometry.ts';
import { vectorAt } from '../../src/mesh/vector.ts';

const wavy = (x, y, z) => Math.cos(3 * x + z) * Math.sin(2 * y + 1) + 0.1 * Math.cos(40 * x * y);

/**
 * div(velocity value) - laplacian(diffusivity, value) by upwinding, held at zero beyond the cells
 * `heldAt` x = 0. With `size`, the unknown is value / size.
 */
export function scalarSystem(mesh, options = {}) {
  const { diffusivity = () => 1, velocity = () => [0, 0, 0], size = () => 1 } = options;
  const geometry = computeGeometry(mesh);
  const host = prepareMesh(mesh, geometry, false);
  const { starts, items, conductances, areas } = host.graph;
  const centres = Array.from(host.topology.caseCells, (cell) =>
    vectorAt(geometry.cellCentres, cell),
  );
  const [gamma, sizes, exact] = [diffusivity, size, wavy].map((of) =>
    centres.map((at) => of(...at)),
  );
  const slots = linkSlots(host.graph, host.layout);
  const links = new Float64Array(host.layout.slots);
  const [rowSums, b] = [new Float64Array(centres.length), new Float64Array(centres.length)];
  centres.forEach((centre, row) => {
    let diagonal = 0;
    for (let link = starts[row]; link < starts[row + 1]; link++) {
      const other = items[link];
      const onFace = velocity(...centre.map((x, axis) => (x + centres[other][axis]) / 2));
      const flux = onFace.reduce((sum, u, axis) => sum + u * areas[3 * link + axis], 0);
      const entry =
        (2 * conductances[link]) / (1 / gamma[row] + 1 / gamma[other]) + Math.max(-flux, 0);
      diagonal += entry;
      links[slots[link]] = -entry * sizes[other];
      rowSums[row] += entry * (sizes[row] - sizes[other]);
      b[row] += links[slots[link]] * (exact[other] - exact[row]);
    }
    if (!options.floating && centre[0] < 0.06) rowSums[row] += diagonal * sizes[row];
    b[row] += rowSums[row] * exact[row];
  });
  const nullSpace = options.floating ? [0] : [];
  return { host, links, rowSums, b, exact, nullSpace, relative: 'size' in options };
}

/** Gives the solver's result, and the RMS error over the solution's. */
export async function solveSystem(system, device, { reduction = 1e-3, multigrid } = {}) {
  const { host, exact, nullSpace, relative } = system;
  const backend = device.scope();
  const pattern = uploadPattern(backend, host.graph, host.layout, []);
  const matrix = new Matrix(backend, pattern, {
    size: 1,
    link: [[0]],
    rowSum: [[0]],
    turn: (x) => x,
  });
  const [residual, solution] = [matrix.createVector(), matrix.createVector()];
  backend.write(matrix.links.array(), system.links);
  backend.write(matrix.rowSums.array(), system.rowSums);
  backend.write(residual, system.b);
  const hierarchy = buildHierarchy(backend, host, host.topology.frame.dimensions);
  const solver = createLinearSolver(
    { matrix, residual, solution },
    { hierarchy, multigrid, nullSpace, relative },
  );
  solver.prepare();
  const result = await solver.solve({ reduction }, { steps: [], arrays: [solution] });
  backend.dispose();

  const misses = exact.map((value, row) => result.followUp[0][row] - value);
  const level = nullSpace.length && misses.reduce((sum, miss) => sum + miss) / misses.length;
  const norm = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
  return { ...result, error: norm(misses.map((miss) => miss - level)) / norm(exact) };
}
