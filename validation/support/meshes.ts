import type { PolyMesh } from '../../src/foam/poly-mesh.ts';

type Name = 'uniformQuads' | 'distortedQuads' | 'triangles' | 'prisms' | 'tetrahedra' | 'polyhedra';
type Meshes = Record<Name, (cells: number) => PolyMesh> & {
  /** Uniform on [0, 1). */
  seededRandom(seed: number): () => number;
};

/**
 * The tests' meshes of the unit square and cube, by the number of cells along a side. Tests carry no
 * types, so they are brought in by the bundler and out of the type checker's sight.
 */
export const [meshes] = Object.values(
  import.meta.glob<Meshes>('../../test/support/meshes.ts', {
    eager: true,
  }),
);
