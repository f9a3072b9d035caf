import { blankForm } from "./form.ts";

/** The form of the next sweep. It outlasts the screen, so looking something up costs nothing that was typed. */
export const draft = $state({ form: blankForm() });
