/** What the proofs ask of floating-point solvers. An answer only says where to look, so a wrong one costs a proof at most. */
export type {
  CreateMaster as CreateHintProgram,
  Master as HintProgram,
  MasterSolution as HintSolution,
} from "../numeric/master.ts";
