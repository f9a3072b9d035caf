import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { nextDiagnostic } from "@codemirror/lint";
import { highlightSelectionMatches, search, searchKeymap } from "@codemirror/search";
import { Prec, type Extension } from "@codemirror/state";
import {
  drawSelection,
  dropCursor,
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
  tooltips,
} from "@codemirror/view";
import { complete } from "./completion.ts";
import { highlighter, sip } from "./highlighting.ts";
import { editorTheme } from "./theme.ts";

/** Nothing is selected in the list at first, so that Enter still ends a line. Tab takes the top entry. */
function acceptFirst(view: EditorView): boolean {
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

/** Indentation means nothing in the language, so Tab is left to move the focus. */
export const editing: Extension = [
  sip,
  syntaxHighlighting(highlighter),
  editorTheme,
  lineNumbers(),
  highlightActiveLineGutter(),
  highlightSpecialChars(),
  highlightSelectionMatches(),
  drawSelection(),
  dropCursor(),
  history(),
  bracketMatching(),
  closeBrackets(),
  search({ top: true }),
  autocompletion({
    override: [complete],
    selectOnOpen: false,
    icons: false,
    interactionDelay: 0,
    activateOnTypingDelay: 20,
  }),
  tooltips({ position: "fixed" }),
  placeholder("Start with the variables, such as: var x, r"),
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({ "aria-label": "Problem text", tabindex: "0" }),
  // Inside a completed call, Tab otherwise moves on to the next argument.
  Prec.highest(keymap.of([{ key: "Tab", run: acceptFirst }])),
  keymap.of([
    { key: "F8", run: nextDiagnostic },
    ...closeBracketsKeymap,
    ...defaultKeymap,
    ...searchKeymap,
    ...historyKeymap,
  ]),
];
