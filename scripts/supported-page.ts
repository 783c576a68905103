// The text of docs/supported.md, made from the tables that the reader itself uses.
import { applications, solverModules } from '../src/case/applications.ts';
import { expressionFunction } from '../src/case/boundaries/face-values.ts';
import { pressureConditions } from '../src/case/boundaries/pressure.ts';
import { meshConditions } from '../src/case/boundaries/read-condition.ts';
import { velocityConditions } from '../src/case/boundaries/velocity.ts';
import { stopChoices, writeChoices } from '../src/case/controls.ts';
import type { Row, RowWithEntries } from '../src/case/entries.ts';
import { patchTypes } from '../src/case/load-mesh.ts';
import { meshTools } from '../src/case/mesh-tools.ts';
import { fluidFiles, stressFiles } from '../src/case/models.ts';
import { multigridEntries } from '../src/case/multigrid.ts';
import * as schemes from '../src/case/scheme-tables.ts';
import { porosityModels } from '../src/case/sources/porosity.ts';
import { sourceFiles } from '../src/case/sources/read-sources.ts';
import { selectionModes } from '../src/case/sources/selection.ts';
import { sourceTypes } from '../src/case/sources/source-types.ts';
import { cellSources } from '../src/case/sources/topo-set.ts';
import { startChoices } from '../src/case/start.ts';
import { timeFunctions } from '../src/case/time-functions.ts';
import { functionTypes } from '../src/run/outputs/function-types.ts';
import { modelSections } from './supported-models.ts';
import { code, plain, withEntries } from './supported-tables.ts';

function sharesNames(row: Row, others: readonly Row[]): boolean {
  return others.some(({ names, summary }) => names[0] === row.names[0] && summary === row.summary);
}

const introduction = `# What is supported

Keywords mean what they mean in OpenFOAM, in the spellings of both openfoam.com and openfoam.org.
Whatever is not listed here and would change the answer is refused by name before anything is solved.
\`millrace check <case>\` gives the verdict on a case, and [validation.md](validation.md) the counts
over OpenFOAM's tutorials.

<!-- Made from the reader's tables by: node scripts/run.js scripts/supported.ts -->`;

function physics(): string {
  return `## Applications

${plain('`application`', applications)}

${plain('`solver`, for `foamRun`', solverModules)}

The fluid is read from the first of ${code(fluidFiles)}, and its stress model from the first of
${code(stressFiles)}.

A file that the application would not read in OpenFOAM, such as \`fvOptions\` under \`icoFoam\`, is
ignored with a note.

## Mesh

The mesh is \`constant/polyMesh\`, or else is made from \`blockMeshDict\`: see [meshes.md](meshes.md).
Patch types: ${code(patchTypes)}.

A block mesh is refused as unfinished when the case has a dictionary for one of these tools, or its
\`Allrun\` names one: ${code(meshTools)}.`;
}

function controls(): string {
  return `## controlDict

| Entry | Supported |
| --- | --- |
| \`startFrom\` | ${code(startChoices)}. \`0.orig\` serves where \`0\` has no fields |
| \`stopAt\` | ${code(stopChoices)} |
| \`writeControl\` | ${code(writeChoices)} |
| Time | \`startTime\`, \`endTime\`, \`deltaT\`, \`adjustTimeStep\`, \`maxCo\`, \`maxDeltaT\` |
| Writing | \`writeInterval\`, \`purgeWrite\`, \`writeFormat\`, \`writePrecision\`, \`writeCompression\`, \`timeFormat\`, \`timePrecision\` |

A restart takes the exact time from \`<time>/uniform/time\`, and what a second-order time scheme
remembers from \`<time>/uniform/millraceState\`. That memory is dropped, with a note, if U has been edited.

## fvSolution

| Entry | Effect |
| --- | --- |
| \`pRefCell\` or \`pRefPoint\`, \`pRefValue\` | The level of pressure, where no patch fixes it |
| \`frozenFlow\` | Only the other fields are solved, in the given U, or \`phi\` if there is one |
| \`coupledTemperature\`, \`coupledStress\`, \`coupledAlpha\` | Millrace's own: that field joins the flow's block |
| \`relaxationFactors\`, \`consistent\` | Used by \`--algorithm segregated\` alone |
| \`solvers\`, \`residualControl\`, counts of correctors | Replaced by Millrace's own solvers and \`--tolerance\` |
| \`multigrid\` | Millrace's own dictionary, with the entries below: see [linear solvers](linear-solvers.md) |

| In \`multigrid\` | Values | Meaning |
| --- | --- | --- |
${Object.entries(multigridEntries)
  .map(([name, { takes, summary }]) => `| \`${name}\` | ${takes} | ${summary} |`)
  .join('\n')}`;
}

function discretisation(): string {
  const usages = { coefficient: '1', gradient: 'grad(U)' };
  const convection = schemes.convectionSchemes.map((row) => ({
    ...row,
    usage: row.takes && usages[row.takes],
  }));
  return `## fvSchemes

${plain('`ddt(U)`', schemes.timeSchemes)}

${plain('`grad(U)`, `grad(p)`', schemes.gradientSchemes)}

${plain('`div(phi,U)`, after `Gauss`', convection)}

${plain('`laplacian(nuEff,U)`, after `Gauss linear`', schemes.normalGradientSchemes)}

Convection is always in the \`bounded\` form, which is the same once mass is conserved. Interpolation is
\`linear\`. Face values are corrected for skewness when a scheme says \`skewCorrected\` or \`grad(U)\` is by
least squares. Pressure takes the normal gradient scheme of the viscous term. Other fields have the same
choices under their own names. rheoTool's \`GaussDefCmpw\` limits each component, and its \`none\` removes inertia.`;
}

function boundaries(): string {
  const shared = velocityConditions.filter((row) => sharesNames(row, pressureConditions()));
  const own = (rows: readonly RowWithEntries[]): RowWithEntries[] =>
    rows.filter((row) => !sharesNames(row, shared));
  return `## Boundary conditions

${withEntries('Any field', shared)}

${withEntries('U', own(velocityConditions))}

${withEntries('p', own(pressureConditions()))}

${plain('Set by the mesh', meshConditions)}

\`\`\`
inlet
{
    type        exprFixedValue;
    valueExpr   "vector(6*pos().y()*(1 - pos().y())*min(time(), 1), 0, 0)";
}
\`\`\`

- Coded conditions are refused. An [expression](expressions.md) replaces most of them.
- A patch may fix the flow through it or the pressure on it, but not both.
- Where fluid enters through \`inletOutlet\` or \`freestream\` and p is not fixed, the flux is that of the
  given velocity. OpenFOAM takes it from the cell, which differs where the velocity changes sharply.
- Where no patch of a connected region fixes p, what enters must leave. A difference of up to 1% is spread
  over the faces with flow, with a note above 1e-6. One \`zeroGradient\` or \`inletOutlet\` patch of such a
  region is scaled to carry the difference.
- \`tangentialShearWall\` is Millrace's own. It drops the wall-normal viscous stress, as Darwish, Sraj and
  Moukalled (2009) do. Results hold it as \`fixedValue\` with \`millraceType tangentialShearWall\`, so
  OpenFOAM restarts with its own wall, and Millrace with this one.
- Results hold every expression as \`exprFixedValue\`, respelt in OpenFOAM's own syntax.

## Functions of time

${withEntries('Function', [...timeFunctions, expressionFunction])}

\`\`\`
uniformValue table ((0 (0 0 0)) (2 (1 0 0)));
volumetricFlowRate { type sine; frequency 2; amplitude 0.1; scale 1; level 0.5; }
\`\`\`

\`outOfBounds\` is \`clamp\`, \`warn\`, \`error\` or \`repeat\`. A steady run takes each function at \`endTime\`,
with a note.`;
}

function sources(): string {
  const functions = functionTypes.map(({ name, summary }) => ({ names: [name], summary }));
  return `## Sources

Read from ${code(sourceFiles)}.

${withEntries('`type`', sourceTypes)}

${withEntries('Porosity model', porosityModels)}

Each takes \`active\`, \`timeStart\` with \`duration\`, and a \`selectionMode\` (or \`select\`):
${code(selectionModes)}. A \`coordinateSystem\` is Cartesian, with two of \`e1\`, \`e2\` and \`e3\`.
A zone or set that the mesh lacks is made from \`system/topoSetDict\`, if that uses only
${code(cellSources)}.

## Function objects

${plain('`type`', functions)}

Any other is ignored with a note. Their settings and files are in [outputs.md](outputs.md).`;
}

export function supportedPage(): string {
  const sections = [
    introduction,
    physics(),
    controls(),
    discretisation(),
    boundaries(),
    ...modelSections(),
    sources(),
  ];
  return `${sections.join('\n\n')}\n`;
}
