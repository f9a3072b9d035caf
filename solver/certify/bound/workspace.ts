import { KernelSet, type Workspace } from "../../numeric/workspace/lasting.ts";
import { BINARY, type Kernels } from "./kernels.generated.ts";

/** What the kernels ask about a tape: see `kernels/host.ts`. */
export interface TapeHost {
  encloseForeign(slot: number, isTouching: boolean): void;
  readonly isConvex: boolean;
}

/** Its host is the list of its tapes. */
export type BoundWorkspace = Workspace<Kernels, TapeHost[]>;

export const BOUND_KERNELS = new KernelSet<Kernels, TapeHost[]>(BINARY, (workspace) => ({
  encloseForeign: (tape: number, slot: number, isTouching: number) =>
    workspace.host?.[tape].encloseForeign(slot, isTouching !== 0),
  isConvex: (tape: number) => workspace.host?.[tape].isConvex,
}));
