export const DICTIONARY = `FoamFile { format ascii; class dictionary; }
a 2; /* note */ v (1 2 3); // note
nu nu [0 2 -1 0 0] 0.01;
d 5 [mm^2/s];
p { solver PCG; inner { tolerance 1e-6; } }
"(U|k).*" { $p; inner/tolerance $:p.inner.tolerance; up $..a; }
#include "part"
#includeEtc "caseDicts/setConstraintTypes"
#if #eval{ $a > 1 }
    b #calc "$a/2 + Foam::sqrt(4.0)";
#else
    b \${{ mag($v) }};
#endif
list 2(3{1} (-$a \${b} \${part!c}) );
values nonuniform List<vector> 2((0 0 0) (1 1e-3 1));
code #{ int a; #};
#remove (a "v.*")
functions
{
    #includeFunc patchAverage(name=outlet, p)
}
`;

export const EXPRESSIONS = [
  'vector(1.5*(1 - sqr(pos().y()/0.5)), 0, sin(2*pi()*time()))',
  'x > 0 && !(t <= 1) ? mag(pos() ^ normal()) : weightAverage(y) % 2',
];

export const TABLES = ['time,u\n0,1.5\n1,-2e-3\n2,4\n', 'Run 1\n\n"t";"u"\r\n0;1,5\r\n1;2,25\r\n'];

const VELOCITY = `dimensions [0 1 -1 0 0 0 0];
internalField uniform (0 0 0);
boundaryField
{
    inlet { CONDITION }
    outlet { type inletOutlet; inletValue uniform (0 0 0); }
    walls { type noSlip; }
}`;

export const INLETS = [
  'type uniformFixedValue; uniformValue table ((0 (0 0 0)) (1 (1 0 0)));',
  'type uniformFixedValue; uniformValue { type sine; frequency 2; amplitude 1; scale (1 0 0); level (2 0 0); }',
  'type flowRateInletVelocity; volumetricFlowRate constant 0.1;',
  'type exprFixedValue; variables ("a = 2*y"); valueExpr "vector(a*t, 0, 0)";',
  'type fixedValue; value nonuniform List<vector> 2((1 0 0) (2 0 0));',
].map((condition) => VELOCITY.replace('CONDITION', condition));

/** A bent channel of two blocks, with a source and function objects. */
export const CHANNEL: Readonly<Record<string, string>> = {
  'system/blockMeshDict': `scale 0.1;
vertices ((0 0 0) (1 0 0) (1 1 0) (0 1 0) (0 0 1) (1 0 1) (1 1 1) (0 1 1) (2 0 0) (2 1 0) (2 0 1) (2 1 1));
blocks
(
    hex (0 1 2 3 4 5 6 7) (3 2 1) simpleGrading (((0.5 0.5 2) (0.5 0.5 0.5)) 1 1)
    hex (1 8 9 2 5 10 11 6) filter (2 2 1) simpleGrading (2 1 1)
);
edges
(
    arc 0 1 (0.5 -0.1 0) arc 4 5 (0.5 -0.1 1)
    spline 2 9 ((1.5 1.1 0)) spline 6 11 ((1.5 1.1 1))
);
boundary
(
    inlet { type patch; faces ((0 4 7 3)); }
    outlet { type patch; faces ((8 9 11 10)); }
    walls { type wall; faces ((0 1 5 4) (1 8 10 5) (3 7 6 2) (2 6 11 9)); }
);`,
  'system/controlDict': `application pimpleFoam;
startFrom startTime; startTime 0; endTime 1; deltaT 0.1;
writeControl adjustableRunTime; writeInterval 0.5; writePrecision 8;
adjustTimeStep yes; maxCo 1;
functions
{
    load { type forces; patches (walls); rho rhoInf; rhoInf 1; CofR (0 0 0); }
    points { type probes; fields (p U); probeLocations ((0.05 0.05 0.05)); }
    #includeFunc graphUniform(start=(0 0.05 0.05), end=(0.2 0.05 0.05), nPoints=4, U)
    #includeFunc flowRatePatch(name=outlet)
}`,
  'system/fvSchemes': `ddtSchemes { default CrankNicolson 0.9; }
gradSchemes { default cellLimited Gauss linear 1; }
divSchemes { default none; div(phi,U) Gauss limitedLinearV 1; }
laplacianSchemes { default Gauss linear limited 0.5; }
interpolationSchemes { default linear; }
snGradSchemes { default corrected; }`,
  'system/fvSolution': 'solvers { p { solver PCG; } }\nPIMPLE { pRefCell 0; pRefValue 0; }',
  'system/setFieldsDict': `defaultFieldValues (volScalarFieldValue p 0);
regions
(
    boxToCell { box (0 0 0) (0.1 0.1 0.1); fieldValues (volScalarFieldValue p 1); }
    sphereToCell { centre (0 0 0); radius 0.1; fieldValues (volVectorFieldValue U (1 0 0)); }
);`,
  'constant/transportProperties': 'transportModel Newtonian;\nnu [0 2 -1 0 0 0 0] 0.01;',
  'constant/turbulenceProperties': 'simulationType laminar;',
  'constant/fvOptions': `filter
{
    type explicitPorositySource;
    explicitPorositySourceCoeffs
    {
        selectionMode cellZone; cellZone filter; type DarcyForchheimer;
        d (5 5 5); f (1 1 1);
        coordinateSystem { origin (0 0 0); e1 (1 0 0); e2 (0 1 0); }
    }
}`,
  '0/U': INLETS[0],
  '0/p': `dimensions [0 2 -2 0 0 0 0];
internalField uniform 0;
boundaryField
{
    "(inlet|walls)" { type zeroGradient; }
    outlet { type totalPressure; p0 uniform 0; }
}`,
};

/** A cube and a prism, for `gmshFile`. */
export const GMSH_MODEL = {
  nodes: '000 100 110 010 001 101 111 011 200 201'
    .split(' ')
    .map((point) => Array.from(point, Number)),
  blocks: [
    { dimension: 2, type: 3, groups: [1], elements: [[0, 1, 2, 3]] },
    { dimension: 3, type: 5, groups: [1], elements: [[0, 1, 2, 3, 4, 5, 6, 7]] },
    { dimension: 3, type: 6, groups: [1], elements: [[1, 8, 2, 5, 9, 6]] },
  ],
  names: ['2 1 "floor"', '3 1 "fluid"'],
};

/** A square and a triangle, which the importer extrudes. */
export const FLAT_GMSH_MODEL = {
  nodes: '000 100 110 010 200'.split(' ').map((point) => Array.from(point, Number)),
  blocks: [
    { dimension: 1, type: 1, groups: [1], elements: [[0, 3]] },
    { dimension: 2, type: 3, groups: [1], elements: [[0, 1, 2, 3]] },
    { dimension: 2, type: 2, groups: [1], elements: [[1, 4, 2]] },
  ],
  names: ['1 1 "inlet"'],
};
