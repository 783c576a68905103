const softwareOptions: CanvasRenderingContext2DSettings = { willReadFrequently: true };

/**
 * A 2D context that is drawn by the CPU. An accelerated one makes the page's thread wait for the
 * GPU process, which a solver can keep busy for a long time.
 */
export function softwareContext(canvas: HTMLCanvasElement): CanvasRenderingContext2D | null {
  return canvas.getContext('2d', softwareOptions);
}

/**
 * Gives such a context to every canvas that `create` opens. uPlot opens its own and takes no
 * options for it; this can go when it does.
 */
export function withSoftwareCanvases<T>(create: () => T): T {
  const { prototype } = HTMLCanvasElement;
  const { getContext } = prototype;
  prototype.getContext = new Proxy(getContext, {
    apply: (target, canvas, [kind]) => Reflect.apply(target, canvas, [kind, softwareOptions]),
  });
  try {
    return create();
  } finally {
    prototype.getContext = getContext;
  }
}

/** Even so, a page's first drawing waits once for the GPU process. Get that done while it is idle. */
export function warmUpCanvases(): void {
  softwareContext(document.createElement('canvas'))?.fillRect(0, 0, 1, 1);
}
