// Turns names, some of which come from a case's files, into text that is safe in WGSL.

const keywords = `alias break case const const_assert continue continuing default diagnostic discard
  else enable false fn for if let loop override requires return struct switch true var while`;

const reservedWords = `NULL Self abstract active alignas alignof as asm asm_fragment async attribute
  auto await become binding_array cast catch class co_await co_return co_yield coherent column_major
  common compile compile_fragment concept const_cast consteval constexpr constinit crate debugger
  decltype delete demote demote_to_helper do dynamic_cast enum explicit export extends extern
  external fallthrough filter final finally friend from fxgroup get goto groupshared highp impl
  implements import inline instanceof interface layout lowp macro macro_rules match mediump meta mod
  module move mut mutable namespace new nil noexcept noinline nointerpolation non_coherent
  noncoherent noperspective null nullptr of operator package packoffset partition pass patch
  pixelfragment precise precision premerge priv protected pub public readonly ref regardless
  register reinterpret_cast require resource restrict self set shared sizeof smooth snorm static
  static_assert static_cast std subroutine super target template this thread_local throw trait try
  type typedef typeid typename typeof union unless unorm unsafe unsized use using varying virtual
  volatile wgsl where with writeonly yield`;

/** What a module uses itself, and a declaration would hide. See `shaderSource`. */
const inUse = `array atomic bitcast bool f16 f32 i32 ptr sampler u32 vec2u vec3u vec4f function
  private read read_write storage uniform workgroup write abs acos acosh asin asinh atan atan2 atanh
  ceil clamp cos cosh exp floor log max min pow select sign sin sinh sqrt tan tanh trunc
  Params params launchCount skipFlag main run WORKGROUP_SIZE`;

const taken = new Set([
  ...`${keywords} ${reservedWords} ${inUse}`.split(/\s+/),
  // Arrays and uniforms are also the keys of plain objects.
  ...Object.getOwnPropertyNames(Object.prototype),
]);

export const isReserved = (word: string): boolean => taken.has(word);

const longestIdentifier = 64;

/** `alpha.water` becomes `alphaWater`, and `filter` becomes `filterValue`. */
export function identifier(name: string): string {
  const word = name
    .replace(/\W+(\w?)/g, (_, next: string) => next.toUpperCase())
    .replace(/^(?![a-z])|^(?=load_|store_)/i, 'value')
    .slice(0, longestIdentifier);
  return isReserved(word) ? `${word}Value` : word;
}

/** The first of `word`, `word2`, `word3`… that is free. */
export function unique(word: string, isTaken: (name: string) => boolean, joint = ''): string {
  let name = word;
  for (let number = 2; isTaken(name); number++) name = word + joint + number;
  return name;
}

/** Line comments. WGSL ends a line at more characters than `\n`, so only printable ASCII is kept. */
export function comment(text: string): string[] {
  return text.split('\n').map((line) => `// ${line.replace(/[^ -~]/g, '?')}`.trimEnd());
}
