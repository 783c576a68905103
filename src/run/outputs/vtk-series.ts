import type { CaseFiles, OutputFile } from '../../foam/case-files.ts';
import type { PolyMesh } from '../../foam/poly-mesh.ts';
import type { Field } from '../types.ts';
import { textFile } from './text.ts';
import { vtuContent } from './vtu.ts';

const storedGrid = /^(-?\d+(?:\.\d*)?(?:e[+-]?\d+)?)\.vtu$/;

/**
 * The grid of one time and then the series, to be stored in that order. The series is made from the
 * grids in the folder, so it carries on across restarts. Later times are left out: they belong to a
 * run that this one replaces.
 */
export async function vtkFiles(
  files: CaseFiles,
  mesh: PolyMesh,
  { time, name }: { readonly time: number; readonly name: string },
  fields: readonly Field[],
): Promise<OutputFile[]> {
  const earlier = (await files.list('VTK'))
    .flatMap((entry) => storedGrid.exec(entry.name)?.[1] ?? [])
    .filter((stored) => Number(stored) < Number(name))
    .sort((a, b) => Number(a) - Number(b));
  const series = [
    '<?xml version="1.0"?>',
    '<VTKFile type="Collection" version="1.0">',
    '<Collection>',
    ...[...earlier, name].map((step) => `<DataSet timestep="${step}" file="${step}.vtu"/>`),
    '</Collection>',
    '</VTKFile>',
  ];
  return [
    { path: `VTK/${name}.vtu`, content: vtuContent(mesh, time, fields) },
    textFile('VTK/case.pvd', series),
  ];
}
