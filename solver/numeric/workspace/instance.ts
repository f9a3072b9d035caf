/** Starts the WebAssembly kernels. */
import { BINARY, type Kernels } from "./kernels.generated.ts";

export type Instance = Kernels & { readonly memory: { readonly buffer: ArrayBuffer } };

/** What is used of the host. The solver is compiled without the types of any. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Instance };
};
declare function atob(text: string): string;

let compiled: object | undefined;

function decode(): Uint8Array {
  const text = atob(BINARY);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes;
}

export function outOfMemory(): never {
  throw new RangeError("The problem passed the limit of 2 GB of memory for its matrices.");
}

/** `host` is the rest of what `kernels/host.ts` declares. */
export function instantiate(host: { mustStop(): boolean; grew(): void }): Instance {
  compiled ??= new WebAssembly.Module(decode());
  return { ...new WebAssembly.Instance(compiled, { host: { ...host, outOfMemory } }).exports };
}
