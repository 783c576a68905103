// result = keep * result + a * x + b * y

fn run(i: u32) {
  var sum = params.a * x[i];
#if SECOND
  sum += params.b * y[i];
#endif
  // A factor of zero forgets the old value, even one that is not finite.
  result[i] = select(sum + params.keep * result[i], sum, params.keep == 0.0);
}
