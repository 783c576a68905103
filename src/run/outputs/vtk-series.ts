import type { CaseFiles, OutputFile } from '../../foam/case-files.ts';
import type { PolyMesh } from '../../foam/poly-mesh.ts';
import type { CaseStore } from '../store.ts';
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
  return [
    { path: gridPath(name), content: vtuContent(mesh, time, fields) },
    seriesFile([...(await gridsBefore(files, Number(name))), name]),
  ];
}

/** Deletes these grids, and ends the series before the first of them. */
export async function removeGrids(store: CaseStore, names: readonly string[]): Promise<void> {
  if (names.length === 0) return;
  store.writeFile(seriesFile(await gridsBefore(store, Number(names[0]))));
  for (const name of names) store.remove(gridPath(name));
}

function gridPath(name: string): string {
  return `VTK/${name}.vtu`;
}

async function gridsBefore(files: CaseFiles, time: number): Promise<string[]> {
  return (await files.list('VTK'))
    .flatMap((entry) => storedGrid.exec(entry.name)?.[1] ?? [])
    .filter((stored) => Number(stored) < time)
    .sort((a, b) => Number(a) - Number(b));
}

function seriesFile(names: readonly string[]): OutputFile {
  return textFile('VTK/case.pvd', [
    '<?xml version="1.0"?>',
    '<VTKFile type="Collection" version="1.0">',
    '<Collection>',
    ...names.map((name) => `<DataSet timestep="${name}" file="${name}.vtu"/>`),
    '</Collection>',
    '</VTKFile>',
  ]);
}
