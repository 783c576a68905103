// Copies one of each face's coefficients, such as its flux, into an array of its own.

fn run(face: u32) {
  result[face] = dot(faceTerms[3u * face + 2u], params.lane);
}
