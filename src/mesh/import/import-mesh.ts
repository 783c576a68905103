import { InputError } from '../../foam/errors.ts';
import { END, OPEN, Scanner } from '../../foam/scanner.ts';
import { readFluent } from './fluent.ts';
import { readGmsh } from './gmsh.ts';
import { assembleMesh, type ImportedMesh } from './source-mesh.ts';

/**
 * Reads a Gmsh or Fluent mesh, told apart by content since both end in `.msh`. `name` is for
 * messages, and `bytes` are as `readBytes` gives them. The result still needs `checkMesh`.
 */
export function importMesh(name: string, bytes: Uint8Array): ImportedMesh {
  const scanner = new Scanner(bytes, name);
  if (scanner.peek() === END) throw new InputError({ file: name, text: 'The file is empty.' });
  if (scanner.peek() === OPEN) return assembleMesh(readFluent(scanner));

  const start = scanner.text(scanner.offset, Math.min(scanner.offset + 4096, bytes.length));
  if (start.startsWith('$') && start.includes('$MeshFormat')) {
    while (scanner.text(scanner.offset, scanner.offset + 11) !== '$MeshFormat') scanner.offset++;
    scanner.offset += '$MeshFormat'.length;
    return assembleMesh(readGmsh(scanner));
  }
  const hint = /\bPoint ?\(|SetFactory/.test(start)
    ? ' It looks like a Gmsh geometry: mesh it with Gmsh first.'
    : '';
  const text = `This is not a Gmsh mesh (format 2.2 or 4.1) or an ASCII Fluent mesh.${hint}`;
  throw new InputError({ file: name, text });
}
