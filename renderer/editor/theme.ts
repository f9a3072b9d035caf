import { EditorView } from "@codemirror/view";

const floating = {
  border: "1px solid var(--border)",
  borderRadius: "var(--radius)",
  backgroundColor: "var(--surface-raised)",
  boxShadow: "var(--shadow)",
};

/** It is written in the window's tokens, and so serves both themes. */
export const editorTheme = EditorView.theme({
  "&": { height: "100%" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--font-mono)", fontVariantLigatures: "none", lineHeight: "1.65" },
  ".cm-content": { padding: "10px 0" },
  // The rest of a wrapped line hangs in, so that it does not look like a new statement.
  ".cm-line": { padding: "0 12px 0 calc(4px + 2ch)", textIndent: "-2ch" },
  ".cm-line *": { textIndent: "0" },
  ".cm-cursor, .cm-dropCursor": { borderLeft: "2px solid var(--accent)" },
  ".cm-selectionBackground": { background: "var(--hover)" },
  "&.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground": { background: "var(--selection)" },
  ".cm-selectionMatch, .cm-searchMatch": { backgroundColor: "transparent", outline: "1px solid var(--border-strong)" },
  "&.cm-focused .cm-matchingBracket": { backgroundColor: "transparent", outline: "1px solid var(--border-strong)" },
  ".cm-placeholder": { color: "var(--text-muted)" },
  ".cm-gutters": { border: "none", backgroundColor: "var(--surface)", color: "var(--code-comment)" },
  ".cm-lineNumbers .cm-gutterElement": {
    minWidth: "36px",
    paddingRight: "8px",
    fontSize: "11px",
    lineHeight: "21.5px",
  },
  ".cm-activeLineGutter": { backgroundColor: "transparent" },
  "&.cm-focused .cm-activeLineGutter": { color: "var(--accent)", fontWeight: "700" },
  ".cm-lintRange-error": {
    backgroundImage: "none",
    textDecoration: "underline wavy var(--bad) 1px",
    textDecorationSkipInk: "none",
    textUnderlineOffset: "3px",
  },
  ".cm-tooltip": { ...floating, overflow: "hidden" },
  ".cm-diagnostic-error": { maxWidth: "420px", padding: "6px 10px", borderLeft: "3px solid var(--bad)" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { maxWidth: "520px", fontFamily: "var(--font-mono)" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "3px 10px", lineHeight: "1.5" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--accent-soft)", color: "var(--text)" },
  ".cm-completionMatchedText": { color: "var(--accent)", fontWeight: "700", textDecoration: "none" },
  ".cm-completionDetail": { marginLeft: "14px", color: "var(--text-muted)", font: "12px var(--font)" },
  ".cm-panels": { borderColor: "var(--border)", backgroundColor: "var(--surface-sunken)", color: "var(--text)" },
  ".cm-textfield, .cm-button": {
    border: "1px solid var(--border-strong)",
    borderRadius: "var(--radius)",
    background: "var(--surface)",
    fontSize: "12px",
  },
  ".cm-panel.cm-search label": { display: "inline-flex", alignItems: "center", fontSize: "12px" },
});
