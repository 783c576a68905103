// Hands each row the correction of its aggregate: fine = coarse, or fine + coarse.

fn run(row: u32) {
  let correction = coarse[aggregates[row]];
  fine[row] = select(correction, fine[row] + correction, params.add != 0u);
}
