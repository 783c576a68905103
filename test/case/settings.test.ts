import { describe, expect, it } from 'vitest';
import { readCase } from '../../src/case/read-case.ts';
import { MemoryFiles } from '../../src/foam/memory-files.ts';
import { polyMeshFiles } from '../../src/foam/write-poly-mesh.ts';
import { convectionMethods } from '../../src/fv/schemes.ts';
import { convectionSchemes } from '../../src/case/scheme-tables.ts';
import { channel, readChannel, transient, zeroGradient } from './channel.ts';

const gauss = { method: 'gauss', limit: 0 };

describe('applications', () => {
  it.each([
    [{ application: 'simpleFoam' }, 'Euler', undefined],
    [{ application: 'icoFoam' }, 'Euler', { method: 'Euler' }],
    [{ application: 'pisoFoam' }, 'backward', { method: 'backward' }],
    [
      { application: 'pimpleFoam' },
      'CrankNicolson 0.9',
      { method: 'CrankNicolson', offCentring: 0.9 },
    ],
    [{ application: 'foamRun', solver: 'incompressibleFluid' }, 'steadyState', undefined],
    [
      { application: undefined, solver: 'incompressibleFluid' },
      'bounded Euler',
      { method: 'Euler' },
    ],
  ])('%o with %s', async (control, scheme, time) => {
    const { problem } = await readChannel({ control, schemes: { ddt: `default ${scheme};` } });
    expect(problem.schemes.time).toEqual(time);
  });

  it("read openfoam.org's files", async () => {
    const { problem, functions } = await readChannel({
      files: {
        'constant/transportProperties': undefined,
        'constant/turbulenceProperties': undefined,
        'constant/physicalProperties': 'viscosityModel constant; nu 10 [cSt];',
        'constant/momentumTransport': 'simulationType laminar;',
        'system/functions': 'watch { type probes; }',
      },
    });
    expect(problem.viscosity).toBeCloseTo(1e-5, 15);
    expect(functions.keywords()).toEqual(['watch']);
  });

  it('accept models that are switched off', async () => {
    const files = {
      'constant/turbulenceProperties': 'simulationType RAS; RAS { RASModel laminar; }',
      'constant/MRFProperties': 'rotor { active no; }',
      'constant/dynamicMeshDict': 'dynamicFvMesh staticFvMesh;',
    };
    expect((await readChannel({ ...transient, files })).notes).toEqual([]);
  });
});

describe('fvSchemes', () => {
  it('has a name for every convection method', () => {
    expect(new Set(convectionSchemes.map(({ method }) => method))).toEqual(
      new Set(convectionMethods),
    );
  });

  // prettier-ignore
  it.each([
    [{}, { convection: { method: 'upwind' }, diffusion: { limit: 1, orthogonal: false }, skewCorrection: false }],
    [{ div: 'default Gauss limitedLinear 0.5;' }, { convection: { method: 'limitedLinear', limitOn: 'magnitude', coefficient: 0.5 } }],
    [{ div: '"div\\(phi,.*\\)" Gauss vanLeerV;' }, { convection: { method: 'vanLeer', limitOn: 'direction' } }],
    [{ div: 'default Gauss CUBISTA;' }, { convection: { method: 'CUBISTA', limitOn: 'components' } }],
    [
      { div: 'div(phi,U) bounded Gauss linearUpwind limited;', grad: 'default Gauss linear; limited cellLimited Gauss linear 0.5;' },
      { convection: { gradient: { method: 'gauss', limit: 0.5 } }, velocityGradient: gauss },
    ],
    [{ grad: 'default Gauss pointLinear; grad(p) Gauss linear;' }, { velocityGradient: { method: 'pointLinear' }, pressureGradient: gauss, skewCorrection: false }],
    [{ grad: 'default leastSquares;' }, { skewCorrection: true }],
    [{ grad: 'default cellLimited pointCellsLeastSquares 1;' }, { pressureGradient: { method: 'pointCellsLeastSquares', limit: 1 }, skewCorrection: true }],
    [{ div: 'default Gauss skewCorrected linear;' }, { convection: { method: 'linear' }, skewCorrection: true }],
    [{ interpolation: 'default skewCorrected linear;' }, { skewCorrection: true }],
    [{ laplacian: 'default Gauss linear limited 0.33;' }, { diffusion: { limit: 0.33, orthogonal: false } }],
    [{ laplacian: 'default Gauss harmonic limited corrected 0.5;' }, { diffusion: { limit: 0.5 } }],
    [{ laplacian: 'default none; laplacian(nu,U) Gauss linear orthogonal;' }, { diffusion: { limit: 0, orthogonal: true } }],
  ])('%o', async (schemes, expected) => {
    expect((await readChannel({ schemes })).problem.schemes).toMatchObject(expected);
  });

  it('passes over leftovers after a scheme with a note, but not a missing semicolon', async () => {
    const { notes } = await readChannel({ schemes: { div: 'default Gauss upwind grad(U);' } });
    expect(notes).toMatchObject([{ kind: 'ignored', entry: 'divSchemes/default' }]);
    const div = 'div(phi,U) Gauss upwind\ndiv(phi,T) Gauss linear;';
    await expect(readChannel({ schemes: { div } })).rejects.toThrow('";" is missing');
  });

  it('says when pressure does not get its own scheme', async () => {
    const laplacian = 'default Gauss linear corrected; laplacian(rAU,p) Gauss linear uncorrected;';
    const { notes } = await readChannel({ schemes: { laplacian } });
    expect(notes).toMatchObject([{ kind: 'replaced', entry: 'laplacianSchemes/laplacian(rAU,p)' }]);
  });
});

describe('fvSolution', () => {
  const solution = 'SIMPLE { consistent yes; } relaxationFactors { equations { ".*" 0.95; } }';

  it('relaxes the segregated algorithm, and tells the coupled one that it does not', async () => {
    const segregated = await readChannel({ solution }, { algorithm: 'segregated' });
    expect(segregated.problem.relaxation).toEqual({
      velocity: 0.95,
      pressure: 1,
      consistent: true,
    });
    expect(segregated.notes).toEqual([]);
    const { notes } = await readChannel({ solution });
    expect(notes).toMatchObject([{ kind: 'replaced', entry: 'relaxationFactors' }]);
  });

  it.each([
    ['pRefCell 5; pRefValue 2;', { cell: 5, value: 2 }, 0],
    ['pRefPoint (2.5 1.5 0.5);', { cell: 6, value: 0 }, 0],
    ['', { cell: 0, value: 0 }, 1],
  ])('sets the level of pressure with "%s"', async (entries, reference, noteCount) => {
    const changes = { p: { outlet: zeroGradient }, solution: `SIMPLE { ${entries} }` };
    const { problem, notes } = await readChannel(changes);
    expect([problem.pressureReference, notes.length]).toEqual([reference, noteCount]);
  });
});

describe('controlDict', () => {
  const control = {
    ...transient.control,
    adjustTimeStep: 'yes',
    maxCo: 0.5,
    maxDeltaT: 0.2,
    writeControl: 'adjustable',
    writeInterval: 0.25,
    purgeWrite: 2,
    writeFormat: 'binary',
    writePrecision: 9,
    writeCompression: 'compressed',
    timeFormat: 'fixed',
    timePrecision: 3,
  };

  it('gives every control', async () => {
    const { application, ...same } = control;
    const solved = await readChannel({ control });
    expect(solved.application).toBe(application);
    expect(solved.controls).toEqual({
      ...same,
      startFolder: '0',
      startTime: 0,
      startIndex: 0,
      stopAt: 'endTime',
      adjustTimeStep: true,
      writeControl: 'adjustableRunTime',
      writeCompression: true,
    });
  });

  it.each(['{ a { type probes; } }', '( a { type probes; } )'])(
    'takes the functions %s',
    async (functions) => {
      const solved = await readChannel({ control: { functions } });
      expect(solved.functions.dictionary('a').word('type')).toBe('probes');
    },
  );

  it('keeps the step fixed for icoFoam, as OpenFOAM does', async () => {
    const { controls, notes } = await readChannel({
      control: { ...control, application: 'icoFoam' },
    });
    expect(controls.adjustTimeStep).toBe(false);
    expect(notes).toContainEqual(expect.objectContaining({ entry: 'adjustTimeStep' }));
  });
});

describe('the mesh', () => {
  async function withStoredMesh(files) {
    const store = new MemoryFiles(channel({ files }));
    const { problem } = await readChannel({}, { resolution: 2 });
    for (const file of polyMeshFiles(problem.mesh)) store.write(file);
    return store;
  }

  it('is the stored one, unless another resolution is asked for', async () => {
    const store = await withStoredMesh();
    const read = [await readCase(store), await readCase(store, { resolution: 3 })];
    expect(read.map(({ problem }) => problem.mesh.cellCount)).toEqual([32, 72]);
    expect(read.map(({ meshGenerated }) => meshGenerated)).toEqual([false, true]);
  });

  it('is taken as the work of snappyHexMesh only if it differs from the blocks', async () => {
    const store = await withStoredMesh({ 'system/snappyHexMeshDict': '' });
    expect((await readCase(store)).meshGenerated).toBe(false);
    store.set(
      'system/blockMeshDict',
      channel()['system/blockMeshDict'].replace('(4 2 1) s', '(8 4 1) s'),
    );
    await expect(readCase(store)).rejects.toThrow('needs snappyHexMesh');
  });
});

describe('reading', () => {
  it('reports its stages in order, and the files that it reads', async () => {
    const events = [];
    await readChannel({}, { onProgress: (event) => events.push(event) });
    const stages = new Set(events.map(({ stage }) => stage));
    expect([...stages]).toEqual(['settings', 'mesh', 'geometry', 'fields', 'checks']);
    expect(events).toContainEqual({ stage: 'fields', file: '0/p', bytes: channel()['0/p'].length });
  });

  it.each(['settings', 'mesh', 'fields', 'checks'])('can be aborted at %s', async (at) => {
    const stop = new AbortController();
    const onProgress = ({ stage }) => stage === at && setTimeout(() => stop.abort('enough'));
    await expect(readChannel({}, { onProgress, signal: stop.signal })).rejects.toBe('enough');
  });
});
