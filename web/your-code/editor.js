// CodeMirror, as `pages/your_code/editor.rs` drives it.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { cpp } from "@codemirror/lang-cpp";
import { HighlightStyle, bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { findings, showFindings } from "./findings.js";

/** The classes that the stage's own listings use. */
const COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.processingInstruction], class: "keyword" },
  { tag: tags.typeName, class: "type" },
  { tag: tags.literal, class: "literal" },
  { tag: tags.comment, class: "comment" },
]);

export class Editor {
  #view;
  #extensions;
  /** Each document that is not on show keeps its cursor and its undo history. @type {Map<number, EditorState>} */
  #others = new Map();
  #shown = -1;
  #isShowing = false;
  #example = "";
  /** Edits that the page has yet to hand back. One that comes back late must not undo later typing. @type {Set<string>} */
  #underWay = new Set();

  /**
   * Tab is left alone, so that it still moves on to the next control.
   * @param {Element} parent @param {string} label @param {string} hint
   * @param {(text: string) => void} onEdit @param {() => void} onCheck
   */
  constructor(parent, label, hint, onEdit, onCheck) {
    this.#extensions = [
      [lineNumbers(), lintGutter(), history(), cpp(), syntaxHighlighting(COLOURS), bracketMatching()],
      [indentOnInput(), indentUnit.of("    "), placeholder(hint), EditorView.lineWrapping, findings],
      keymap.of([{ key: "Mod-Enter", run: () => (onCheck(), true) }, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      // The page opens a dropped file as a file. CodeMirror would paste it.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorState.transactionFilter.of((change) => this.#overTheExample(change)),
      EditorView.updateListener.of((update) => {
        if (!update.docChanged || this.#isShowing) return;
        const text = update.state.doc.toString();
        this.#underWay.add(text);
        onEdit(text);
      }),
    ];
    this.#view = new EditorView({ parent });
  }

  /** @param {number} document @param {string} text @returns {void} */
  show(document, text) {
    const view = this.#view;
    if (document !== this.#shown) {
      this.#others.set(this.#shown, view.state);
      view.setState(this.#others.get(document) ?? EditorState.create({ doc: text, extensions: this.#extensions }));
      this.#shown = document;
      this.#underWay.clear();
    }
    if (view.state.doc.toString() === text) {
      this.#underWay.clear();
    } else if (!this.#underWay.has(text)) {
      this.#isShowing = true;
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
      this.#isShowing = false;
    }
  }

  /** @param {string} json A list of `{ line, column, message }`. @returns {void} */
  mark(json) {
    /** @type {{ line: number, column: number, message: string }[]} */
    const errors = JSON.parse(json);
    const marks = errors.map(({ line, column, message }) => {
      const { from, to } = this.#line(line);
      return { from: Math.max(from, Math.min(from + column - 1, to - 1)), to, message, severity: /** @type {const} */ ("error") };
    });
    this.#view.dispatch(setDiagnostics(this.#view.state, marks));
  }

  /** @param {string} json See findings.js. @returns {void} */
  markFindings(json) {
    this.#view.dispatch({ effects: showFindings.of(JSON.parse(json)) });
  }

  /** @param {number} line @returns {void} */
  goTo(line) {
    const { from, to } = this.#line(line);
    this.#view.dispatch({ selection: { anchor: to }, effects: EditorView.scrollIntoView(from, { y: "center" }) });
    this.#view.focus();
  }

  /** Scrolls only the editor, and leaves the cursor and the focus alone. @param {number} line @returns {void} */
  reveal(line) {
    const { scrollDOM } = this.#view;
    scrollDOM.scrollTop = this.#view.lineBlockAt(this.#line(line).from).top - scrollDOM.clientHeight / 3;
  }

  /** @param {string} text @returns {void} */
  setExample(text) {
    this.#example = text;
  }

  /**
   * A program that is pasted into the untouched example takes its place. A line or two only edit it.
   * @param {import("@codemirror/state").Transaction} change @returns {import("@codemirror/state").TransactionSpec}
   */
  #overTheExample(change) {
    const { doc } = change.startState;
    if (!change.isUserEvent("input") || doc.length !== this.#example.length || doc.toString() !== this.#example) return change;
    let insert = "";
    change.changes.iterChanges((...parts) => (insert += parts[4].toString()));
    const isAProgram = insert.trim().split("\n").length > 2;
    return isAProgram ? { changes: { from: 0, to: doc.length, insert }, selection: { anchor: insert.length }, userEvent: "input.paste" } : change;
  }

  /** @returns {void} */
  destroy() {
    this.#view.destroy();
  }

  /** @param {number} number @returns {import("@codemirror/state").Line} */
  #line(number) {
    const { doc } = this.#view.state;
    return doc.line(Math.min(Math.max(number, 1), doc.lines));
  }
}
