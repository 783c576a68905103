export { DeviceError } from './compute/errors.ts';
export { InputError, type Refusal } from './foam/errors.ts';
export { StorageError } from './run/store.ts';
export type * from './run/types.ts';
