// One sweep of each smoother, against the textbook algorithm on a dense matrix.
import { afterAll, describe, expect, test } from 'vitest';
import { CpuBackend } from '../../src/compute/cpu/cpu-backend.ts';
import { openGpu } from '../../src/compute/gpu/open-gpu.ts';
import { Matrix } from '../../src/linear/matrix.ts';
import { smoothers } from '../../src/linear/multigrid-options.ts';
import { linkSlots, uploadPattern } from '../../src/linear/pattern.ts';
import { greedyColours } from '../../src/linear/smoothers/colouring.ts';
import { relativeError } from '../support/flows.ts';
import { seededRandom, triangles } from '../support/meshes.ts';
import { scalarSystem } from './systems.ts';

const gpu = await openGpu();
afterAll(() => gpu.dispose());

// No three of these cells are each other's neighbours. The blocks are 2 x 2, with no symmetry.
const { graph, layout } = scalarSystem(triangles(4)).host;
const { colours } = greedyColours(graph);
const random = seededRandom(3);
const numbers = (length, of) => Float64Array.from({ length }, (_, i) => of(i));
const links = numbers(4 * layout.slots, () => -random());
const rowSums = numbers(4 * colours.length, (i) => random() + (i % 4 === 0 || i % 4 === 3 ? 4 : 0));
const b = numbers(2 * colours.length, () => random() - 0.5);
const guess = numbers(b.length, () => 0.1 * random());

const unknowns = Array.from(b.keys()).sort((i, j) => colours[i >> 1] - colours[j >> 1]);
const dense = unknowns.map(() => new Float64Array(b.length));
const slots = linkSlots(graph, layout);
colours.forEach((_, row) => {
  for (let word = 0; word < 4; word++) {
    const [entries, column] = [dense[2 * row + (word >> 1)], word & 1];
    entries[2 * row + column] += rowSums[4 * row + word];
    for (let link = graph.starts[row]; link < graph.starts[row + 1]; link++) {
      entries[2 * graph.items[link] + column] += links[4 * slots[link] + word];
      entries[2 * row + column] -= links[4 * slots[link] + word];
    }
  }
});

/** Solves for the residual by elimination on the entries `kept`, with no fill. */
function eliminated(kept) {
  const a = dense.map((entries, i) => entries.map((entry, j) => (kept(i, j) ? entry : 0)));
  const x = b.map((value, i) => dense[i].reduce((sum, entry, j) => sum - entry * guess[j], value));
  unknowns.forEach((k, done) => {
    for (const i of unknowns.slice(done + 1)) {
      const factor = a[i][k] / a[k][k];
      x[i] -= factor * x[k];
      a[i] = a[i].map((entry, j) => (entry === 0 ? 0 : entry - factor * a[k][j]));
    }
  });
  unknowns.toReversed().forEach((k, done) => {
    for (const j of unknowns.slice(unknowns.length - done)) x[k] -= a[k][j] * x[j];
    x[k] /= a[k][k];
  });
  return guess.map((value, i) => value + x[i]);
}

const keptBy = {
  Jacobi: (i, j) => i >> 1 === j >> 1,
  SOR: (i, j) => colours[j >> 1] <= colours[i >> 1],
  ILU0: () => true,
};

describe.each([new CpuBackend(), gpu])('on the $kind', (backend) => {
  test.each(Object.keys(smoothers))('%s', async (name) => {
    const words = [0, 2].map((first) => [first, first + 1]);
    const format = { size: 2, link: words, rowSum: words, turn: (values) => values };
    const matrix = new Matrix(backend, uploadPattern(backend, graph, layout, []), format);
    const [given, first, second] = [0, 1, 2].map(() => matrix.createVector());
    backend.write(matrix.links.array(), links);
    backend.write(matrix.rowSums.array(), rowSums);
    backend.write(given, b);
    backend.write(second, guess);
    const smoother = smoothers[name](matrix);
    const { steps, result } = smoother.smooth({
      ...{ b: given, x: matrix.rowsOf(second), vectors: [first, second] },
      ...{ sweeps: 1, relaxation: [1, 1] },
    });
    backend.run([...smoother.setup, ...steps]);
    const [found] = await backend.read(result);
    const error = relativeError(found.subarray(0, b.length), eliminated(keptBy[name]));
    expect(error).toBeLessThan(backend.kind === 'cpu' ? 1e-13 : 1e-5);
  });
});
