import type { FlowEquations } from '../equations.ts';
import type { Corrector } from './corrector.ts';

/**
 * Keeps state and residual in f64 on the host, and has the device solve for each correction in f32.
 * A correction need only be right to a digit or two, so the answer has the accuracy of the host.
 */
export function mixedCorrector(
  host: FlowEquations,
  device: FlowEquations,
  inner: Corrector,
): Corrector {
  const correction = host.backend.zeros(host.residual.length);
  return {
    correction,
    async assemble() {
      const [state] = await host.backend.read(host.state);
      device.backend.write(device.state, state);
      device.evaluateFaces();
      await inner.assemble();
    },
    async solve(accuracy, followUp) {
      // Scaled to order one, as the squares of a nearly converged residual would underflow.
      const [residual] = await host.backend.read(host.residual);
      const size = residual.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0) || 1;
      device.backend.write(
        device.residual,
        residual.map((value) => value / size),
      );
      const result = await inner.solve(accuracy, { steps: [], arrays: [inner.correction] });
      host.backend.write(
        correction,
        result.followUp[0].map((value) => value * size),
      );
      host.backend.run(followUp?.steps ?? []);
      return { ...result, followUp: await host.backend.read(...(followUp?.arrays ?? [])) };
    },
  };
}
