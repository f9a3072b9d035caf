/** The command line under this very Node, without the launcher. */
import { loadProgram } from "./load.ts";

loadProgram(import.meta.dirname);
