import { load } from '../../src/run/load.ts';
import { MemoryStore } from '../../src/run/memory-store.ts';
import { CaseSimulation } from '../../src/run/simulation.ts';
import { cavity } from './small-cases.ts';

/**
 * A simulation with a mock solver. `script(time)` gives the progress of the step that ends at that
 * time, and may set the `speed` in every cell and the `force` on the walls. Both are otherwise the time.
 */
export async function scripted(caseOptions, script = () => ({}), store = undefined) {
  const loaded = await load(store ?? new MemoryStore(cavity({ cells: 3, ...caseOptions })));
  const { cellCount, owner, neighbour } = loaded.solved.problem.mesh;
  const boundaryCount = owner.length - neighbour.length;
  const log = { fetches: 0, started: 0, disposed: 0 };

  async function start({ time }) {
    let [velocity, wallForce] = [time, time];
    async function advance(deltaT) {
      const { poison, speed, force, ...progress } = script(Number((time + deltaT).toFixed(9)));
      if (progress.verdict !== 'diverged') velocity = poison ? NaN : (time += deltaT);
      velocity = speed ?? velocity;
      wallForce = force ?? time;
      const verdict = caseOptions.scheme ? 'converged' : 'continue';
      const corrections = { U: 2e-7, p: 1e-7 };
      return { verdict, iterations: 1, linearIterations: 2, corrections, ...progress };
    }
    async function fields() {
      log.fetches++;
      return {
        time,
        memory: {},
        velocity: new Float64Array(3 * cellCount).fill(velocity),
        pressure: new Float64Array(cellCount),
        flux: new Float64Array(owner.length),
        boundaryVelocity: new Float64Array(3 * boundaryCount),
        boundaryPressure: new Float64Array(boundaryCount),
      };
    }
    log.started++;
    return {
      solver: {
        advance,
        iterate: () => advance(1),
        fields,
        equationResiduals: async () => ({ U: 1 / time, mass: 0 }),
        boundaryIntegrals: async () => [
          { name: 'wallForce_x', value: wallForce, scale: Math.abs(wallForce) },
        ],
      },
      backend: 'gpu',
      adapter: { description: 'scripted', software: true },
      reason: '',
      usage: () => ({ dispatches: 10, readbacks: 1, deviceBytes: 100 }),
      dispose: () => log.disposed++,
    };
  }
  return { simulation: new CaseSimulation({ ...loaded, engines: () => start }), log };
}
