import { describe, expect, it } from 'vitest';
import * as meshes from '../../support/meshes.ts';
import { exactFlow, near, outputsOf, stepAt, texts } from './support.ts';

// Shear flow over the floor y = 0. With a viscosity of 0.5 it pulls each square metre by 1.5.
const shear = (x, y) => [3 * y, 0, 0];
const pressure = (x) => 4 * x;
const withFloor = (mesh) => meshes.withPatches(mesh, { bottom: { type: 'wall' } });
const square = withFloor(meshes.uniformQuads(4));

function recordOnce(mesh, functions, flow = exactFlow(mesh, shear, pressure), options = {}) {
  const outputs = outputsOf(mesh, functions, options);
  const results = outputs.record(stepAt(1, { isWriteTime: true }), flow);
  const rows = outputs.series().map((series) => series.rows[0]);
  return { files: texts(results.files), fields: results.fields, rows, notes: outputs.notes };
}

describe('forces', () => {
  const body = 'patches (bottom); rho rhoInf; rhoInf 10; CofR (0 1 0.5);';

  it.each(['gauss', 'leastSquares'])('are exact in shear flow with %s gradients', (method) => {
    const flow = exactFlow(square, shear, () => 2);
    const { rows } = recordOnce(square, `f { type forces; ${body} pRef 5; }`, flow, { method });
    expect(rows[0]).toEqual(near([15, -15, 0, 0, -15, 0, 15, 0, 0]));
    expect(rows[1]).toEqual(near([0, 0, 7.5, 0, 0, -7.5, 0, 0, 15]));
  });

  it.each(Object.keys(meshes.cubeMeshes))('give buoyancy on a closed surface of %s', (name) => {
    const mesh = meshes.cubeMeshes[name](3);
    const flow = exactFlow(mesh, () => [0, 0, 0], pressure);
    const functions = 'f { type forces; patches (".*"); rhoInf 10; CofR (0 0 0); }';
    expect(recordOnce(mesh, functions, flow).rows[0].slice(0, 3)).toEqual(near([40, 0, 0]));
  });

  it('find no stress in a rigid rotation', () => {
    const flow = exactFlow(square, (x, y) => [-y, x, 0]);
    const { rows } = recordOnce(square, `f { type forces; ${body} }`, flow);
    expect(rows[0]).toEqual(near(new Array(9).fill(0)));
  });

  it("are laid out as OpenFOAM's", () => {
    const { files } = recordOnce(square, `f { type forces; ${body} }`, undefined, {
      method: 'gauss',
    });
    expect(files['postProcessing/f/0/force.dat'].split('\n')).toEqual([
      '# Force       ',
      '# CofR        : (0.000000e+00 1.000000e+00 5.000000e-01)',
      '#',
      '# Time        \t(total_x total_y total_z)\t(pressure_x pressure_y pressure_z)\t(viscous_x viscous_y viscous_z)',
      '1             \t(1.500000e+01 -2.000000e+01 0.000000e+00)\t(0.000000e+00 -2.000000e+01 0.000000e+00)\t(1.500000e+01 0.000000e+00 0.000000e+00)',
      '',
    ]);
  });

  it('become coefficients, with pitch about lift × drag', () => {
    const scales = 'dragDir (2 0 0); liftDir (0 1 0); magUInf 2; lRef 5; Aref 0.5;';
    const flow = exactFlow(square, shear, () => 2);
    const { rows } = recordOnce(square, `c { type forceCoeffs; ${body} ${scales} }`, flow);
    expect(rows[0]).toEqual(near([1.5, 0, -2, 0, -0.1, 0]));
  });
});

describe('monitors', () => {
  const body = 'patches (bottom); rho rhoInf; rhoInf 10; CofR (0 1 0.5);';
  const read = (functions, flow = exactFlow(square, shear, pressure), mesh = square) =>
    Object.fromEntries(
      outputsOf(mesh, functions)
        .monitors(flow)
        .map(({ name, value, scale }) => [name, [value, scale]]),
    );

  it('measure each component of a force against the whole', () => {
    const scales = 'dragDir (1 0 0); liftDir (0 1 0); magUInf 2; lRef 5; Aref 0.5;';
    const monitors = read(`f { type forces; ${body} } c { type forceCoeffs; ${body} ${scales} }`);
    expect(Object.keys(monitors)).toHaveLength(18 + 6);
    expect(monitors).toMatchObject({
      'f.force.total_x': near([15, 25]),
      'f.force.viscous_z': near([0, 25]),
      'c.Cd': near([1.5, 2.5]),
      'c.Cs': near([0, 2.5]),
    });
    expect(monitors['c.CmRoll'][1]).toBeGreaterThan(2.5 / 5);
  });

  it('give a force that cancels a scale that the level of pressure does not change', () => {
    const mesh = meshes.cubeMeshes[Object.keys(meshes.cubeMeshes)[0]](3);
    const [low, high] = [0, 1e5].map((level) => {
      const flow = exactFlow(
        mesh,
        () => [0, 0, 0],
        (x) => level + (x - 0.5) ** 2,
      );
      return read('f { type forces; patches (".*"); rhoInf 1; CofR (0 0 0); }', flow, mesh)[
        'f.force.total_x'
      ];
    });
    expect(low[0]).toBeCloseTo(0, 9);
    expect(low[1]).toBeGreaterThan(1e-3);
    expect(high).toEqual(near(low, 4));
  });

  it("measure probes and patch values against the field's range, and leave out residuals", () => {
    const patch = 'type surfaceFieldValue; name bottom; operation sum; fields (p);';
    const probes = 'type probes; fields (p); probeLocations ((5 5 5) (0.3 0.3 0.5));';
    const monitors = read(`at { ${probes} } floor { ${patch} } r { type residuals; fields (p); }`);
    expect(monitors).toEqual({ 'at.1.p': near([1.5, 3]), 'floor.sum(p)': near([8, 12]) });
  });
});

describe('probes', () => {
  const probes = 'type probes; fields (p U); probeLocations ((0.3 0.3 0.5) (5 5 5));';

  it("take the cell's value by default, in OpenFOAM's layout", () => {
    const { files, notes } = recordOnce(square, `at { ${probes} }`);
    expect(files['postProcessing/at/0/p'].split('\n')).toEqual([
      '# Probe 0 (0.3 0.3 0.5)',
      '# Probe 1 (5 5 5)  # Not Found',
      '#       Probe             0             1',
      '#        Time',
      '            1           1.5       -1e+300',
      '',
    ]);
    expect(files['postProcessing/at/0/U']).toContain('1             (1.125 0 0)             (-1e+');
    expect(notes).toMatchObject([{ kind: 'ignored', entry: 'at/probeLocations' }]);
  });

  it('interpolate when asked, and see the fields of earlier objects', () => {
    const functions = `w { type vorticity; }
      at { ${probes} interpolationScheme cellPoint; fields (p "vort.*"); }`;
    expect(recordOnce(square, functions).rows).toEqual(near([[1.2], [0, 0, -3]]));
  });
});

describe('sets', () => {
  const line = 'start (0.3 0 0.5); end (0.3 1 0.5);';
  const column = (text, index) =>
    text
      .trim()
      .split('\n')
      .map((row) => Number(row.split(' \t')[index]));

  it.each([
    ['uniform; nPoints 3', [0, 0.5, 1]],
    ['lineUniform; nPoints 2', [0, 1]],
    ['midPoint', [0.125, 0.375, 0.625, 0.875]],
    ['lineFace', [0, 0.25, 0.5, 0.75, 1]],
    ['lineCellFace', [0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1]],
    ['cloud; points ((0 0.2 0) (9 9 9) (1 0.7 1))', [0.2, 0.7]],
  ])('sample a set of type %s', (type, heights) => {
    const functions = `s { type sets; fields (U); sets (a { type ${type}; axis y; ${line} }); }`;
    const text = recordOnce(square, functions).files['postProcessing/s/1/a_U.xy'];
    expect(column(text, 0)).toEqual(near(heights));
    expect(column(text, 1)).toEqual(near(heights.map((y) => 3 * y)));
  });

  it('write CSV, from a dictionary of sets', () => {
    const set = `a { type uniform; nPoints 2; axis xyz; ${line} }`;
    const { files } = recordOnce(
      square,
      `s { type sets; setFormat csv; fields (p); sets { ${set} } }`,
    );
    expect(files).toEqual({
      'postProcessing/s/1/a_p.csv': 'x,y,z,p\n0.3,0,0.5,1.2\n0.3,1,0.5,1.2\n',
    });
  });
});

describe('surfaceFieldValue', () => {
  // Four faces at y = 1/8, 3/8, 5/8 and 7/8, of area 1/2 each.
  const mesh = meshes.scaleMesh(square, [1, 1, 2]);
  it.each([
    ['sum; fields (phi)', [-3]],
    ['sumMag; fields (phi)', [3]],
    ['sum; fields (phi); scaleFactor 1000', [-3000]],
    ['min; fields (U)', [0.375, 0, 0]],
    ['max; fields (U)', [2.625, 0, 0]],
    ['areaAverage; fields (U p)', [1.5, 0, 0, 0]],
    ['areaIntegrate; fields (U)', [3, 0, 0]],
    ['areaNormalIntegrate; fields (U)', [-3, 0, 0]],
    ['CoV; fields (U)', [Math.sqrt(5) / 4, 0, 0]],
    ['weightedAverage; weightField phi; fields (U)', [63 / 32, 0, 0]],
  ])('takes the %s', (settings, expected) => {
    const functions = `v { type surfaceFieldValue; regionType patch; name left; operation ${settings}; }`;
    expect(recordOnce(mesh, functions).rows).toEqual(near([expected]));
  });

  it("is laid out as OpenFOAM's, and reads openfoam.org's entries", () => {
    const functions = 'v { type surfaceFieldValue; patch right; operation sum; fields (phi); }';
    expect(recordOnce(mesh, functions).files['postProcessing/v/0/surfaceFieldValue.dat']).toBe(
      '# Region type : patch right\n# Faces       : 4\n# Area        : 2.000000e+00\n' +
        '# Scale factor: 1.000000e+00\n# Time        \tsum(phi)      \n1             \t3.000000e+00\n',
    );
  });
});

describe('derived fields', () => {
  it.each(Object.keys(meshes.cubeMeshes))('are exact for a linear flow on %s', (name) => {
    const mesh = meshes.cubeMeshes[name](2);
    const flow = exactFlow(mesh, (x, y, z) => [2 * z - 3 * y, 3 * x - z, y - 2 * x]);
    const [curl, Q] = recordOnce(mesh, 'a { type vorticity; } b { type Q; }', flow).fields;
    expect([...curl.cells]).toEqual(near(new Array(mesh.cellCount).fill([2, 4, 6]).flat(), 7));
    expect([...Q.cells]).toEqual(near(new Array(mesh.cellCount).fill(14), 7));
  });

  it('give wall shear stress against the flow, on walls alone', () => {
    const { fields, files } = recordOnce(square, 'w { type wallShearStress; }');
    const onPatch = (index) => {
      const first = square.patches[index].start - square.neighbour.length;
      return [...fields[0].boundary.subarray(3 * first, 3 * first + 3)];
    };
    expect([onPatch(2), onPatch(3)]).toEqual(
      near([
        [-1.5, 0, 0],
        [0, 0, 0],
      ]),
    );
    expect(files['postProcessing/w/0/wallShearStress.dat']).toContain('\tbottom\t(-1.500000e+00 ');
  });
});

describe('residual history', () => {
  it('needs no fields, and names the solved components', () => {
    const outputs = outputsOf(
      square,
      'a { type solverInfo; fields (U); } b { type residuals; fields (p U); }',
    );
    const progress = { verdict: 'continue', linearIterations: 3, corrections: { U: 0.1, p: 0.02 } };
    const step = stepAt(1, { progress });
    expect(outputs.needsFields(step)).toBe(false);
    const words = Object.values(texts(outputs.record(step).files)).map((text) =>
      text
        .split('\n')
        .slice(1, 3)
        .map((row) => row.trim().replace(/\s+/g, ' ')),
    );
    expect(words).toEqual([
      [
        '# Time U_solver Ux_initial Ux_final Ux_iters Uy_initial Uy_final Uy_iters U_converged',
        '1 Millrace 1.000000e-01 1.000000e-01 3 1.000000e-01 1.000000e-01 3 false',
      ],
      ['# Time p Ux Uy', '1 2.000000e-02 1.000000e-01 1.000000e-01'],
    ]);
  });
});
