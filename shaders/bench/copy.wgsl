// result = source: the least work for its bytes that a kernel can do.

fn run(i: u32) {
  result[i] = source[i];
}
