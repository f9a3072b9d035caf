/** Starts the WebAssembly kernels. */
import { BINARY, type Kernels } from "./kernels.generated.ts";

export interface Memory {
  readonly memory: { readonly buffer: ArrayBuffer };
}

export type Instance = Kernels & Memory;

/** What is used of the host. The solver is compiled without the types of any. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Memory };
};
declare const Buffer: { from(text: string, encoding: "base64"): Uint8Array };

let compiled: object | undefined;

export function compileKernels(binary: string): object {
  return new WebAssembly.Module(Buffer.from(binary, "base64"));
}

export function outOfMemory(): never {
  throw new RangeError("The problem passed the limit of 2 GB of memory for its matrices.");
}

/** `host` holds the functions that the module's `host.ts` files declare. */
export function instantiateKernels<Exports>(module: object, host: object): Exports & Memory {
  return { ...new WebAssembly.Instance(module, { host: { ...host, outOfMemory } }).exports } as Exports & Memory;
}

/** The methods' kernels. `host` is the rest of what `kernels/host.ts` declares. */
export function instantiate(host: object): Instance {
  compiled ??= compileKernels(BINARY);
  return instantiateKernels<Kernels>(compiled, host);
}
