import { flatPlate, skinFriction } from '../problems/turbulence.ts';
import { after, atMost, within, type Row } from '../row.ts';
import { citationOf, copyShipped, published } from '../support/cases.ts';
import { profile, risingZeros } from '../support/measures.ts';
import { recorded, solve } from '../support/solve.ts';
import { run } from '../support/spec.ts';

export const plate: Row = {
  name: 'flat-plate',
  setup:
    "SST at Re 5e6 for a unit length, on 13,056 cells with the spacings of NASA's grid of that size: aspect ratios reach 24,000. The top slips, and k and omega have van Albada's limiter. In f32, and in f64 on the CPU. Also with half and twice as many cells along each direction.",
  source: 'NASA Turbulence Modeling Resource, cell-centred solver',
  async run() {
    const [single, double] = [await run(flatPlate()), await run(flatPlate(), { backend: 'cpu' })];
    const [friction, exact] = [single, double].map((solution) => skinFriction(solution, 0.970084));
    const others = [];
    for (const level of [0.5, 2]) {
      const solution = await run(flatPlate(level));
      const { cells, iterations } = solution.summary;
      const name = `${cells.toLocaleString('en')} cells`;
      others.push(
        ...after(
          [solution],
          within(
            level < 1 ? 4 : 2,
            `${name}: skin friction`,
            skinFriction(solution, 0.970084),
            2.66477e-3,
          ),
          atMost(100, `${name}: iterations`, iterations),
        ),
      );
    }
    return [
      ...after(
        [single],
        within(2, 'Skin friction at x = 0.97', friction, 2.66477e-3),
        atMost(100, 'Iterations', single.summary.iterations),
        atMost(1, 'Mean y+', recorded(single, 'yPlus', 'plate').last),
      ),
      ...after(
        [double],
        atMost(1e-3, 'Skin friction: f32 against f64', Math.abs(friction / exact - 1)),
      ),
      ...others,
    ];
  },
};

export const turbulentStep: Row = {
  name: 'turbulent-step',
  setup: '`cases/turbulent-step`: SST with wall functions, at Re 36,000.',
  source: citationOf('turbulent-step'),
  async run(folder) {
    const solution = await solve(copyShipped('turbulent-step', folder));
    const [share] = risingZeros(profile(solution, 0, [0, 0.025, 0.5], [20, 0.025, 0.5])).slice(-1);
    return after(
      [solution],
      within(5, 'Reattachment', 20 * share, published('turbulent-step', 'reattachment')),
    );
  },
};
