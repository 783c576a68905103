import type { Dictionary } from '../../../foam/dictionary.ts';
import type { Progress } from '../../../integrators/solver-types.ts';
import { fieldNames } from '../fields.ts';
import { selectFields } from '../function-object.ts';
import type { BuildContext, FunctionObject, FunctionType } from '../function-object.ts';
import type { Cell } from '../recorder.ts';
import { length, vectorAt } from '../../../mesh/vector.ts';

/** The titles and values of one field's columns. `parts` are such as Ux and Uy. */
interface Layout {
  readonly file: string;
  readonly title: string;
  titles(name: string, parts: string[]): string[];
  cells(correction: number, parts: string[], progress: Progress): Cell[];
}

export const solverInfo: FunctionType = {
  name: 'solverInfo',
  summary: 'Residual history, in the layout of openfoam.com',
  build: history({
    file: 'solverInfo.dat',
    title: 'Solver information',
    titles: (name, parts) => [
      `${name}_solver`,
      ...parts.flatMap((part) => [`${part}_initial`, `${part}_final`, `${part}_iters`]),
      `${name}_converged`,
    ],
    cells: (correction, parts, { linearIterations, verdict }) => [
      'Millrace',
      ...parts.flatMap(() => [correction, correction, String(linearIterations)]),
      String(verdict === 'converged'),
    ],
  }),
};

export const residuals: FunctionType = {
  name: 'residuals',
  summary: 'Residual history, in the layout of openfoam.org',
  build: history({
    file: 'residuals.dat',
    title: 'Residuals',
    titles: (_, parts) => parts,
    cells: (correction, parts) => parts.map(() => correction),
  }),
};

function history(layout: Layout): FunctionType['build'] {
  return (settings: Dictionary, context: BuildContext): FunctionObject | undefined => {
    const { recorder } = context;
    const names = selectFields(settings.get('fields'), context, fieldNames(context.problem));
    if (names.length === 0) return undefined;
    const velocityParts = solvedAxes(context).map((axis) => `U${axis}`);
    const parts = names.map((name) => (name === 'U' ? velocityParts : [name]));
    const header = [
      `# ${layout.title}`,
      recorder.titles(names.flatMap((name, field) => layout.titles(name, parts[field]))),
    ];
    return {
      on: 'progress',
      record(step) {
        const { progress } = step;
        if (!progress) return;
        const byName: Readonly<Record<string, number>> = progress.corrections;
        const values = names.map((name) => byName[name] ?? 0);
        if (!values.every(Number.isFinite)) return;
        const cells = values.flatMap((value, field) => layout.cells(value, parts[field], progress));
        recorder.append(layout.file, step, header, [recorder.row(step, cells)]);
        recorder.plot(step, names, values);
      },
    };
  };
}

/** The axes that no `empty` patch faces. */
function solvedAxes({ problem: { mesh, geometry } }: BuildContext): string[] {
  const areas = mesh.patches
    .filter((patch) => patch.type === 'empty' && patch.size > 0)
    .map((patch) => vectorAt(geometry.faceAreas, patch.start));
  return ['x', 'y', 'z'].filter(
    (_, axis) => !areas.some((area) => Math.abs(area[axis]) > 0.999 * length(area)),
  );
}
