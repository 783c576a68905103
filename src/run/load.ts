import type { Case } from '../case/case.ts';
import { readCase } from '../case/read-case.ts';
import type { CaseFiles } from '../foam/case-files.ts';
import { meshQuality, type MeshQuality } from '../mesh/quality.ts';
import { estimateFlowMemory } from '../integrators/memory.ts';
import { TimeControl } from './time-control.ts';
import { flowEngines } from './engine.ts';
import { restoreExactFields } from './exact-fields.ts';
import { checkOptions, solverSettings } from './options.ts';
import { fieldInfos } from './outputs/fields.ts';
import { createOutputs } from './outputs/outputs.ts';
import { Results } from './results.ts';
import type { LoadedCase } from './simulation.ts';
import { readStamp } from './stamp.ts';
import type { CaseStore } from './store.ts';
import { chooseMeshSource, meshFolder } from './stored-mesh.ts';
import type { LoadOptions, Note, Report } from './types.ts';

/** Reads and checks everything. It writes nothing, and needs no device. */
export async function load(store: CaseStore, options: LoadOptions = {}): Promise<LoadedCase> {
  checkOptions(options);
  const startTime = performance.now();
  const { algorithm = 'coupled', signal, onProgress, equations } = options;
  const source = await chooseMeshSource(store);
  const asWritten = await readCase(source.files, { algorithm, signal, onProgress, equations });
  const solved = await restoreExactFields(store, asWritten);
  const { problem, controls } = solved;

  const timeControl = await readTimeControl(store, solved);
  const outputs = createOutputs(solved.functions, {
    problem,
    start: timeControl.start,
    precision: controls.writePrecision,
  });
  const quality = meshQuality(problem.mesh, problem.geometry);
  const notes = [...source.notes, ...solved.notes, ...outputs.notes, ...qualityNotes(quality)];
  const deviceBytes = estimateFlowMemory(problem, solverSettings(algorithm, {}));
  return {
    store,
    solved,
    timeControl,
    quality,
    algorithm,
    report: { ...describe(solved, quality), deviceBytes, notes },
    results: new Results(store, solved, outputs, timeControl.origin),
    engines: (settings) => flowEngines(problem, settings),
    readSeconds: (performance.now() - startTime) / 1000,
  };
}

async function readTimeControl(
  files: CaseFiles,
  { problem, controls }: Case,
): Promise<TimeControl> {
  const stored = (await readStamp(files, controls.startFolder))?.origin.writeOrigin;
  const origin = typeof stored === 'number' && stored <= controls.startTime ? stored : undefined;
  return new TimeControl(controls, problem.schemes.time !== undefined, origin);
}

function qualityNotes({ warnings }: MeshQuality): Note[] {
  return warnings.map((text) => ({ kind: 'warning', file: meshFolder, text }));
}

function describe(solved: Case, quality: MeshQuality): Omit<Report, 'deviceBytes' | 'notes'> {
  const { application, problem, controls } = solved;
  return {
    application,
    transient: problem.schemes.time !== undefined,
    cells: problem.mesh.cellCount,
    startTime: controls.startTime,
    endTime: controls.endTime,
    fields: fieldInfos(problem),
    quality: {
      nonOrthogonality: quality.nonOrthogonality.max,
      skewness: quality.maxSkewness,
      aspectRatio: quality.maxAspectRatio,
    },
  };
}
