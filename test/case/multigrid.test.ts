import { expect, test } from 'vitest';
import { channel, readChannel, refusalsOf } from './channel.ts';

const solution = (body) => ({ solution: `SIMPLE { pRefCell 0; }\nmultigrid\n${body}` });

test('every entry of multigrid reaches the problem', async () => {
  const { problem } = await readChannel(
    solution(`{ smoother ILU0; cycle F; coarseOperator Galerkin; preSweeps 1; postSweeps 2;
      pressureRelaxation 0.5; relaxation 1.1; }`),
  );
  expect(problem.multigrid).toEqual({
    ...{ smoother: 'ILU0', cycle: 'F', coarseOperator: 'Galerkin', preSweeps: 1, postSweeps: 2 },
    ...{ pressureRelaxation: 0.5, relaxation: 1.1 },
  });
  expect((await readChannel()).problem.multigrid).toEqual({});
});

test.each([
  ['smoother ILU;', /"ILU" is not supported.*Jacobi, SOR, ILU0/],
  ['smoother constructor;', /"constructor" is not supported/],
  ['cycle X;', /K, V, W, F/],
  ['smother SOR;', /Did you mean "smoother"/],
  ['nCellsInCoarsestLevel 10;', /Supported: smoother, cycle/],
  ['postSweeps 0;', /from 1 to 20/],
  ['preSweeps 1.5;', /1\.5/],
  ['relaxation 2;', /above 0 and below 2/],
  ['pressureRelaxation 0;', /above 0 and below 2/],
])('%s is refused at its line', async (entry, text) => {
  expect(await refusalsOf(channel(solution(`{\n${entry}\n}`)))).toMatchObject([
    { file: 'system/fvSolution', line: 4, text: expect.stringMatching(text) },
  ]);
});

test('multigrid must be a dictionary', async () => {
  expect(await refusalsOf(channel(solution('on;')))).toMatchObject([{ file: 'system/fvSolution' }]);
});
