// Marks, in the editor, the shared variables and the lines between which an interrupt does harm.
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";

/** @typedef {{ variables: { name: string, verdict: string }[], lines: number[] }} Findings */

/** @type {import("@codemirror/state").StateEffectType<Findings>} */
export const showFindings = StateEffect.define();

/** @param {import("@codemirror/state").Text} doc @param {Findings} findings @returns {import("@codemirror/view").DecorationSet} */
function decorate(doc, { variables, lines }) {
  const verdicts = new Map(variables.map(({ name, verdict }) => [name, verdict]));
  // Comments and strings are matched only in order to pass over them.
  const words = verdicts.size ? [...doc.toString().matchAll(/\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\n])*"|\w+/g)] : [];
  const names = words.flatMap(({ 0: word, index }) => {
    const verdict = verdicts.get(word);
    return verdict ? Decoration.mark({ class: `shared-name ${verdict}`, attributes: { title: `Shared with an interrupt: ${verdict}` } }).range(index, index + word.length) : [];
  });
  const harmed = lines.filter((line) => line >= 1 && line <= doc.lines).map((line) => Decoration.line({ class: "harmed-line" }).range(doc.line(line).from));
  return Decoration.set([...names, ...harmed], true);
}

export const findings = StateField.define({
  create: () => Decoration.none,
  update(marks, change) {
    const effect = change.effects.find((own) => own.is(showFindings));
    return effect ? decorate(change.state.doc, effect.value) : marks.map(change.changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});
