/** The device cannot do the work: there is none, it is too small, it computes wrongly or it was lost. */
export class DeviceError extends Error {
  override readonly name = 'DeviceError';

  constructor(
    readonly reason: 'noAdapter' | 'memory' | 'lost' | 'faulty',
    message: string,
  ) {
    super(message);
  }
}
