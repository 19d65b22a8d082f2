import { json } from "@codemirror/lang-json";
import { xml } from "@codemirror/lang-xml";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { search, searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { useEffect, useRef, type ReactNode } from "react";

const LANGUAGES = { json, xml };
export type Language = keyof typeof LANGUAGES;

const COLOURS = HighlightStyle.define([
  { tag: [tags.propertyName, tags.tagName], color: "var(--color-info)" },
  { tag: [tags.string, tags.attributeValue], color: "var(--color-good)" },
  { tag: [tags.number, tags.attributeName], color: "var(--color-warn)" },
  { tag: [tags.bool, tags.null], color: "var(--color-special)" },
  { tag: [tags.comment, tags.processingInstruction, tags.angleBracket], color: "var(--color-muted)" },
]);

const THEME = EditorView.theme({
  "&": { height: "100%", fontSize: "13px" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--font-mono)", fontVariantLigatures: "none", lineHeight: "1.6" },
  ".cm-content": { padding: "8px 0" },
  ".cm-gutters": {
    background: "transparent",
    border: "none",
    color: "var(--color-muted)",
    padding: "0 4px 0 8px",
  },
  ".cm-specialChar": { color: "var(--color-bad)" },
  ".cm-panels": { background: "var(--color-subtle)", color: "inherit", borderColor: "var(--color-line)" },
  ".cm-textfield, .cm-button": {
    background: "var(--color-surface)",
    borderColor: "var(--color-line-strong)",
  },
});

interface CodeViewProps {
  label: string;
  text: string;
  language?: Language;
}

/** Read-only text. Only the visible part is drawn, so size does not matter; control characters are made visible. */
export function CodeView({ label, text, language }: CodeViewProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!host.current) return;
    const view = new EditorView({
      parent: host.current,
      doc: text,
      extensions: [
        EditorState.readOnly.of(true),
        EditorView.editable.of(false),
        EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
        EditorView.lineWrapping,
        lineNumbers(),
        highlightSpecialChars(),
        search({ top: true }),
        keymap.of(searchKeymap),
        syntaxHighlighting(COLOURS),
        THEME,
        language ? LANGUAGES[language]() : [],
      ],
    });
    return () => view.destroy();
  }, [label, text, language]);
  return <div ref={host} className="min-h-0 flex-1" />;
}
