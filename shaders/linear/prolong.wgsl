// Hands each row the correction of its aggregate: fine = (fine +) scale * coarse.

fn run(row: u32) {
  let correction = params.scale * coarse[aggregates[row]];
  fine[row] = select(correction, fine[row] + correction, params.add != 0u);
}
