import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import {
  bracketMatching,
  indentUnit,
  StreamLanguage,
  syntaxHighlighting,
  type StringStream,
} from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import type { Line } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import type { Refusal } from '../../foam/errors.ts';

interface Reading {
  inComment: boolean;
  /** The next word is an entry's keyword. */
  atEntry: boolean;
}

/** Only colours the text; the library's parser decides what it means. */
function nextToken(stream: StringStream, reading: Reading): string | null {
  if (reading.inComment || stream.match('/*')) {
    reading.inComment = !stream.match(/^.*?\*\//);
    if (reading.inComment) stream.skipToEnd();
    return 'comment';
  }
  if (stream.eatSpace()) return null;
  if (stream.match(/^\/\/.*/)) return 'comment';
  const { atEntry } = reading;
  reading.atEntry = Boolean(stream.match(/^[;{}]/));
  if (reading.atEntry) return null;
  if (stream.match(/^"(\\.|[^"\\])*"?/)) return 'string';
  if (stream.match(/^[#$][\w.:]*/)) return 'keyword';
  if (stream.match(/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/i)) return 'number';
  if (stream.match(/^[a-z_][\w.:]*/i)) return atEntry ? 'propertyName' : null;
  stream.next();
  return null;
}

const dictionaryLanguage = StreamLanguage.define<Reading>({
  startState: () => ({ inComment: false, atEntry: true }),
  token: nextToken,
  languageData: { commentTokens: { line: '//' } },
});

/** A case file in CodeMirror. Tab is left alone, so that the keyboard can always leave it. */
export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, file: string, text: string, onEdit: (text: string) => void) {
    this.view = new EditorView({
      parent,
      doc: text,
      extensions: [
        lintGutter(),
        lineNumbers(),
        history(),
        highlightActiveLine(),
        bracketMatching(),
        indentUnit.of('    '),
        dictionaryLanguage,
        syntaxHighlighting(classHighlighter),
        keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
        EditorView.contentAttributes.of({ 'aria-label': `Text of ${file}` }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged) onEdit(state.doc.toString());
        }),
      ],
    });
  }

  mark(refusals: readonly Refusal[]): void {
    const diagnostics = refusals.map(({ line = 1, text: message }) => {
      const { from, to, text } = this.line(line);
      return {
        from: from + Math.max(text.search(/\S/), 0),
        to,
        severity: 'error' as const,
        message,
      };
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  goTo(line: number): void {
    const anchor = this.line(line).to;
    const effects = EditorView.scrollIntoView(anchor, { y: 'center' });
    this.view.dispatch({ selection: { anchor }, effects });
    this.view.focus();
  }

  destroy(): void {
    this.view.destroy();
  }

  private line(number: number): Line {
    const { doc } = this.view.state;
    return doc.line(Math.min(Math.max(number, 1), doc.lines));
  }
}
