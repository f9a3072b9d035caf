import { KernelSet, type Address, type Workspace } from "../../numeric/workspace/lasting.ts";
import type { Foreigners } from "./foreign.ts";
import { BINARY, type Kernels } from "./kernels.generated.ts";

export type SearchWorkspace = Workspace<Kernels, Foreigners>;

export const SEARCH_KERNELS = new KernelSet<Kernels, Foreigners>(BINARY, (workspace) => ({
  encloseForeign: (tape: number, step: number, at: Address) =>
    workspace.host?.enclose(tape, step, workspace.numbers, at >> 3),
  encloseForeignSlopes: (tape: number, step: number, at: Address) =>
    workspace.host?.encloseSlopes(tape, step, workspace.numbers, at >> 3),
  evaluateForeign: (tape: number, step: number, at: Address) =>
    workspace.host?.evaluate(tape, step, workspace.numbers, at >> 3),
}));
