import { readCase } from '../../src/case/read-case.ts';
import { compileExpression, ExpressionError } from '../../src/expr/compile.ts';
import type { OutputFile } from '../../src/foam/case-files.ts';
import { readCsvTable } from '../../src/foam/csv.ts';
import { InputError } from '../../src/foam/errors.ts';
import { readField } from '../../src/foam/field.ts';
import { MemoryFiles } from '../../src/foam/memory-files.ts';
import type { PolyMesh } from '../../src/foam/poly-mesh.ts';
import { decodeText } from '../../src/foam/read-bytes.ts';
import { parseDictionary, readDictionary } from '../../src/foam/read-dictionary.ts';
import { readPolyMesh } from '../../src/foam/read-poly-mesh.ts';
import { dictionaryFile } from '../../src/foam/write-dictionary.ts';
import { fieldFile } from '../../src/foam/write-field.ts';
import { polyMeshFiles } from '../../src/foam/write-poly-mesh.ts';
import { blockMesh, countBlockMeshCells } from '../../src/mesh/block/block-mesh.ts';
import { checkMesh } from '../../src/mesh/check.ts';
import { computeGeometry } from '../../src/mesh/geometry.ts';
import { importMesh } from '../../src/mesh/import/import-mesh.ts';
import { setFields } from '../../src/mesh/set-fields.ts';
import { createOutputs } from '../../src/run/outputs/outputs.ts';
import { fluentFile, gmshFile } from '../../test/mesh/mesh-files.ts';
import * as texts from './samples.ts';

/** A sound file, and how to read it or any mutation of it. */
interface Sample {
  readonly bytes: Uint8Array;
  read(bytes: Uint8Array): unknown;
}

type Reader = (files: MemoryFiles) => Promise<unknown>;

/** A mutated cell count may be valid and merely large, which is slow but no fault. */
const MOST_CELLS = 10_000;
const FORMATS = [
  { binary: false, compress: false, precision: 6 },
  { binary: true, compress: false, precision: 6 },
  { binary: true, compress: true, precision: 6 },
];

const MESH = blockMesh(parseDictionary(texts.CHANNEL['system/blockMeshDict']));

function sample(data: string | Uint8Array, read: Sample['read']): Sample {
  return { bytes: typeof data === 'string' ? new TextEncoder().encode(data) : data, read };
}

/** One sample for each of `paths`, which is read among the other, unchanged files. */
function among(files: MemoryFiles, read: Reader, paths = files.paths()): Sample[] {
  return paths.map((path) =>
    sample(files.get(path) ?? '', (bytes) => {
      const copy = new MemoryFiles(files.paths().map((other) => [other, files.get(other) ?? '']));
      copy.set(path, bytes);
      return read(copy);
    }),
  );
}

function written(outputs: readonly OutputFile[]): MemoryFiles {
  const files = new MemoryFiles();
  for (const output of outputs) files.write(output);
  return files;
}

function check(mesh: PolyMesh): void {
  checkMesh(mesh, computeGeometry(mesh));
}

async function readAndWriteDictionary(files: MemoryFiles): Promise<void> {
  const dictionary = await readDictionary(files, 'main');
  written([dictionaryFile('copy', dictionary)]);
  for (const keyword of ['nu', 'd']) dictionary.dimensioned(keyword, undefined, 0);
}

function evaluateExpression(bytes: Uint8Array): void {
  const positions = Float64Array.of(1, 2, 3);
  try {
    const expression = compileExpression(decodeText(bytes), { faces: true });
    expression.evaluate({ positions, faceAreas: positions, time: 1 });
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    throw new InputError({ file: 'expression', text: error.message });
  }
}

function fieldSamples(): Sample[] {
  const wave = (count: number): Float64Array =>
    Float64Array.from({ length: 3 * count }, (_, index) => Math.sin(index));
  const patches = MESH.patches.slice(0, 3).map(({ name, size }) => {
    return { name, entries: { type: 'calculated' }, value: wave(size) };
  });
  const field = { dimensions: [0, 1, -1], internal: wave(MESH.cellCount), patches };
  return FORMATS.flatMap((format) => {
    const file = fieldFile('0/U', { ...field, type: 'vector', location: 'vol' }, format);
    return among(written([file]), (files) => readField(files, '0/U', MESH));
  });
}

async function meshBlocks(files: MemoryFiles): Promise<void> {
  const dictionary = await readDictionary(files, 'system/blockMeshDict');
  if (countBlockMeshCells(dictionary) <= MOST_CELLS) check(blockMesh(dictionary));
}

async function readWholeCase(files: MemoryFiles): Promise<void> {
  const { problem, functions } = await readCase(files);
  createOutputs(functions, { problem, start: { time: 0, name: '0' }, precision: 6 });
}

function caseSamples(): Sample[] {
  const paths = Object.keys(texts.CHANNEL).filter((path) => !/Mesh|setFields|0\/U/.test(path));
  const inlets = texts.INLETS.map((text) => new MemoryFiles({ ...texts.CHANNEL, '0/U': text }));
  return [
    ...among(new MemoryFiles(texts.CHANNEL), readWholeCase, paths),
    ...inlets.flatMap((files) => among(files, readWholeCase, ['0/U'])),
  ];
}

function imported(data: string | Uint8Array): Sample {
  return sample(data, (bytes) => check(importMesh('mesh.msh', bytes).mesh));
}

function gmshSamples(): Sample[] {
  const kinds = [2.2, 4.1].flatMap((version) =>
    [false, true].map((binary) => ({ version, binary })),
  );
  const models = [texts.GMSH_MODEL, texts.FLAT_GMSH_MODEL];
  return models.flatMap((model) => kinds.map((kind) => imported(gmshFile(model, kind))));
}

export function makeTargets(): { name: string; samples: Sample[] }[] {
  const channel = new MemoryFiles(texts.CHANNEL);
  const dictionaries = new MemoryFiles({ main: texts.DICTIONARY, part: 'c 3;' });
  const readTable: Reader = (files) => readCsvTable(files, 'table', { columns: [0, 1] });
  const readMesh: Reader = async (files) => check(await readPolyMesh(files));
  const samples = {
    dictionary: among(dictionaries, readAndWriteDictionary, ['main']),
    expression: texts.EXPRESSIONS.map((text) => sample(text, evaluateExpression)),
    csv: texts.TABLES.flatMap((table) => among(new MemoryFiles({ table }), readTable)),
    field: fieldSamples(),
    polyMesh: FORMATS.flatMap((format) => among(written(polyMeshFiles(MESH, format)), readMesh)),
    blockMesh: among(channel, meshBlocks, ['system/blockMeshDict']),
    setFields: among(channel, (files) => setFields(files, MESH), ['system/setFieldsDict']),
    gmsh: gmshSamples(),
    fluent: [imported(fluentFile(MESH))],
    case: caseSamples(),
  };
  return Object.entries(samples).map(([name, list]) => ({ name, samples: list }));
}
