import source from '../../shaders/linear/rows.wgsl?raw';
import type { Backend, DeviceArray, Step } from '../compute/backend.ts';
import { defineKernel, elementWords, read, write } from '../compute/kernel.ts';
import type { Matrix, MatrixVariant } from './matrix.ts';
import { matrixArrays, matrixBindings, matrixShader } from './matrix.ts';

/** See shaders/linear/rows.wgsl for what each computes. */
export type RowOperation = 'product' | 'residual' | 'smooth' | 'diagonal' | 'weights';

const readsX = (operation: RowOperation): boolean =>
  operation !== 'diagonal' && operation !== 'weights';
const readsB = (operation: RowOperation): boolean =>
  operation !== 'product' && operation !== 'weights';

export function rowOperation(
  backend: Backend,
  operation: RowOperation,
  matrix: Matrix,
  vectors: { x?: DeviceArray; b?: DeviceArray; result: DeviceArray },
  damping: readonly number[] = [1, 1, 1, 1],
): Step {
  const [hasX, hasB] = [readsX(operation), readsB(operation)];
  const solves = operation === 'smooth' || operation === 'diagonal';
  const kernel = defineKernel({
    name: operation,
    params: { damping: 'vec4f' },
    bindings: (variant: MatrixVariant) => ({
      ...matrixBindings(variant),
      x: hasX ? read(variant.format.value) : undefined,
      b: hasB ? read(variant.format.value) : undefined,
      result: write(variant.format.value),
    }),
    shader: (variant) =>
      matrixShader(variant, source, {
        READS_X: hasX,
        PRODUCT: operation === 'product',
        RESIDUAL: operation === 'residual',
        SMOOTH: operation === 'smooth',
        DIAGONAL: operation === 'diagonal',
      }),
    twin(arrays, { damping }, count, { format, rotations }) {
      const { x, b, result, rows, columns, links, linkTails, rowSums } = arrays;
      const matrix = { rows, columns, links, linkTails, rowSums };
      const width = elementWords[format.value];
      const value = new Float64Array(width);
      const block = new Float64Array(width * width);
      for (let row = 0; row < count; row++) {
        const at = width * row;
        if (hasX) format.multiplyRow(matrix, rotations, x, row, value);
        if (hasB) for (let i = 0; i < width; i++) value[i] = b[at + i] - (hasX ? value[i] : 0);
        if (solves || !hasX) format.diagonal(matrix, row, block);
        if (solves) {
          format.solveBlock(block, value);
          for (let i = 0; i < width; i++) value[i] = (hasX ? x[at + i] : 0) + damping[i] * value[i];
        } else if (!hasX) {
          for (let i = 0; i < width; i++) {
            const entry = block[(width + 1) * i];
            value[i] = entry > 0 ? 1 / entry : 0;
          }
        }
        for (let i = 0; i < width; i++) result[at + i] = value[i];
      }
    },
  });
  return backend.bind(kernel, {
    count: matrix.rowCount,
    variant: matrix,
    arrays: { ...matrixArrays(matrix), ...vectors },
    params: { damping },
  });
}
