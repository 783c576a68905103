import type { Backend } from '../../compute/backend.ts';
import { Matrix } from '../../linear/matrix.ts';
import type { Pattern } from '../../linear/pattern.ts';
import type { Assembled, Corrector } from './corrector.ts';

/**
 * Keeps state and residual in f64 on the host, and has the device solve for each correction in f32.
 * A correction need only be right to a digit or two, so the answer has the accuracy of the host.
 */
export function mixedCorrector(
  onHost: Assembled,
  device: { readonly backend: Backend; readonly pattern: Pattern },
  makeInner: (onDevice: Assembled) => Corrector,
): Corrector {
  const host = onHost.matrix.backend;
  const { backend } = device;
  const matrix = new Matrix(backend, device.pattern, onHost.matrix.format);
  const residual = matrix.createVector();
  const inner = makeInner({ matrix, residual });
  const correction = onHost.matrix.createVector();
  return {
    correction,
    async prepare() {
      for (const part of ['links', 'rowSums'] as const) {
        const [values] = await host.read(onHost.matrix[part].array());
        backend.write(matrix[part].array(), values);
      }
      await inner.prepare();
    },
    async solve(accuracy, followUp) {
      // Scaled to order one, as the squares of a nearly converged correction would underflow.
      const [values] = await host.read(onHost.residual);
      const size = values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0) || 1;
      backend.write(
        residual,
        values.map((value) => value / size),
      );
      const result = await inner.solve(accuracy, { steps: [], arrays: [inner.correction] });
      host.write(
        correction,
        result.followUp[0].map((value) => value * size),
      );
      host.run(followUp?.steps ?? []);
      return { ...result, followUp: await host.read(...(followUp?.arrays ?? [])) };
    },
  };
}
