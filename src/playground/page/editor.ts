// The rule file, in CodeMirror.
import { autocompletion, closeBrackets, closeBracketsKeymap, type CompletionSource } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory, redo, undo } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightActiveLine,
  hoverTooltip,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import type { Marker } from "../../editing/analysis.js";
import type { Explanation } from "../../editing/hover.js";
import type { Source } from "../../language/source.js";
import type { Adviser } from "../engine/adviser.js";
import { html } from "./dom.js";
import { highlighting } from "./highlighting.js";
import type { Remote } from "./remote.js";

const markLine = StateEffect.define<number | undefined>();
const markedLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, changes }) {
    const effect = effects.find((own) => own.is(markLine));
    if (!effect) return marks.map(changes);
    return effect.value === undefined
      ? Decoration.none
      : Decoration.set(Decoration.line({ class: "next-statement" }).range(effect.value));
  },
  provide: (field) => EditorView.decorations.from(field),
});

function cardOf({ code, about }: Explanation): HTMLElement {
  return html(
    "div",
    { class: "explanation" },
    code !== "" && html("pre", {}, code),
    about !== "" && html("p", {}, about),
  );
}

export class Editor {
  private name = "";
  private readonly view: EditorView;

  /** `onChange` is told of each edit and each move of the cursor. */
  constructor(parent: HTMLElement, adviser: Remote<Adviser>, onChange: (isEdit: boolean) => void) {
    const completions: CompletionSource = async ({ pos, explicit, state }) => {
      if (!explicit && !/[\p{L}_."]/u.test(state.sliceDoc(pos - 1, pos))) return null;
      const { start, suggestions } = await adviser.call("suggest", this.source, pos);
      const options = suggestions.map((own) => ({
        label: own.label,
        type: own.kind,
        info: own.code || own.about ? () => cardOf(own) : undefined,
      }));
      return { from: start, options, validFor: /^[\w-]*$/ };
    };
    const hover = hoverTooltip(async (_, offset) => {
      const found = await adviser.call("hover", this.source, offset);
      return found ? { pos: found.start, end: found.end, above: true, create: () => ({ dom: cardOf(found) }) } : null;
    });
    // Ctrl-Enter is left to the page.
    const keys = [
      ...closeBracketsKeymap,
      ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
      ...searchKeymap,
      ...historyKeymap,
    ];
    this.view = new EditorView({
      parent,
      extensions: [
        [
          lineNumbers(),
          lintGutter(),
          highlightActiveLine(),
          highlighting,
          markedLine,
          bracketMatching(),
          EditorView.lineWrapping,
        ],
        [
          history(),
          indentOnInput(),
          closeBrackets(),
          autocompletion({ override: [completions], icons: false }),
          hover,
          keymap.of(keys),
        ],
        EditorView.contentAttributes.of({ "aria-label": "Rules" }),
        EditorView.updateListener.of(
          ({ docChanged, selectionSet }) => (docChanged || selectionSet) && onChange(docChanged),
        ),
      ],
    });
  }

  get source(): Source {
    return { name: this.name, text: this.view.state.doc.toString() };
  }

  get cursor(): number {
    return this.view.state.selection.main.head;
  }

  /** Undo in the editor brings the text before it back. */
  open({ name, text }: Source): void {
    this.name = name;
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      scrollIntoView: true,
    });
  }

  /** Changes only the stretch that differs. With `reveals`, the cursor goes to its middle. */
  rewrite(text: string, reveals = false): void {
    const old = this.source.text;
    let from = 0;
    let back = 0;
    while (from < old.length && old[from] === text[from]) from++;
    while (back < Math.min(old.length, text.length) - from && old.at(-1 - back) === text.at(-1 - back)) back++;
    this.view.dispatch({
      changes: { from, to: old.length - back, insert: text.slice(from, text.length - back) },
      annotations: isolateHistory.of("full"),
    });
    if (reveals) this.goTo((from + text.length - back) >> 1);
  }

  undo(): void {
    undo(this.view);
  }

  redo(): void {
    redo(this.view);
  }

  goTo(offset: number): void {
    const anchor = Math.min(offset, this.view.state.doc.length);
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
  }

  showMarkers(markers: readonly Marker[]): void {
    const diagnostics = markers.map(({ start, end, severity, message }) => ({
      from: start,
      to: end,
      severity,
      message,
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  /** Marks the statement that is about to run, or none. */
  markStatement(line?: number, column = 1): void {
    const { doc } = this.view.state;
    const start = line === undefined || line > doc.lines ? undefined : doc.line(line).from;
    this.view.dispatch({ effects: markLine.of(start) });
    if (start !== undefined) this.goTo(start + column - 1);
  }
}
