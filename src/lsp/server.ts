// The language server: it puts what `editing/` finds into the words of the protocol.
import { fileURLToPath, pathToFileURL } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import * as lsp from "vscode-languageserver/node";
import { once } from "../base/lookup.js";
import { analyse, type Analysis } from "../editing/analysis.js";
import { suggest, type Suggestion } from "../editing/completion.js";
import { format } from "../editing/format.js";
import { type Explanation, findAt, type Finding } from "../editing/hover.js";
import { RuleError } from "../language/diagnostics.js";
import { libraryNameOf } from "../language/modules.js";
import type { FileHost, Span } from "../language/source.js";

/** How long typing must pause before files are checked, in milliseconds. */
const PAUSE = 150;

const ITEM_KINDS: Record<Suggestion["kind"], lsp.CompletionItemKind> = {
  keyword: lsp.CompletionItemKind.Keyword,
  type: lsp.CompletionItemKind.TypeParameter,
  function: lsp.CompletionItemKind.Function,
  variable: lsp.CompletionItemKind.Variable,
  property: lsp.CompletionItemKind.Property,
  file: lsp.CompletionItemKind.Module,
};

/** A document that is no file of this machine, such as one on a server, is known by its address. */
function nameOf({ uri }: TextDocument): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return uri;
  }
}

function rangeIn(document: TextDocument, { start, end }: { start: number; end: number }): lsp.Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

/** A user's comments and defaults stay text. */
function markdownOf({ code, about }: Explanation): lsp.MarkupContent {
  const fence = "`".repeat(Math.max(2, ...Array.from(code.matchAll(/`+/g), ([run]) => run.length)) + 1);
  const parts = [code && `${fence}dipus\n${code}\n${fence}`, about.replace(/[\\`*_[\]<>#!|&~]/g, "\\$&")];
  return { kind: "markdown", value: parts.filter(Boolean).join("\n\n") };
}

/** Serves standard input and output. A file that is open is read from the editor, and any other from `disk`. */
export function serve(disk: FileHost): void {
  const connection = lsp.createConnection(process.stdin, process.stdout);
  const documents = new lsp.TextDocuments(TextDocument);
  const opened = (name: string): TextDocument | undefined => documents.all().find((each) => nameOf(each) === name);
  const host: FileHost = {
    find: disk.find,
    read: (name) => (opened(name) ? new TextEncoder().encode(opened(name)!.getText()) : disk.read(name)),
  };
  const analyseAnew = (document: TextDocument): Analysis =>
    analyse({ name: nameOf(document), text: document.getText() }, host);
  let analysisOf: typeof analyseAnew = once(analyseAnew);
  let timer: NodeJS.Timeout | undefined;

  function publish(document: TextDocument): void {
    const diagnostics = analysisOf(document).markers.map((marker) => ({
      range: rangeIn(document, marker),
      severity: marker.severity === "error" ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning,
      code: marker.tag,
      source: "dipus",
      message: marker.message,
    }));
    void connection.sendDiagnostics({ uri: document.uri, version: document.version, diagnostics });
  }

  /** Any file may import the one that changed. */
  function changed(): void {
    analysisOf = once(analyseAnew);
    clearTimeout(timer);
    timer = setTimeout(() => documents.all().forEach(publish), PAUSE);
  }

  function inDocument<P extends { textDocument: { uri: string } }, R>(
    answer: (document: TextDocument, request: P) => R,
  ) {
    return (request: P): R | null => {
      const document = documents.get(request.textDocument.uri);
      return document ? answer(document, request) : null;
    };
  }

  const findingAt = (document: TextDocument, position: lsp.Position): Finding | undefined =>
    findAt(analysisOf(document), document.offsetAt(position));

  function locationOf(span: Span): lsp.Location {
    const { name, text } = span.source;
    const library = libraryNameOf(name);
    const url = library ? new URL(`../../rules/${library}.rules`, import.meta.url) : pathToFileURL(name);
    return { uri: opened(name)?.uri ?? url.href, range: rangeIn(TextDocument.create("", "dipus", 0, text), span) };
  }

  connection.onInitialize(() => ({
    serverInfo: { name: "dipus" },
    capabilities: {
      textDocumentSync: lsp.TextDocumentSyncKind.Incremental,
      hoverProvider: true,
      definitionProvider: true,
      completionProvider: { triggerCharacters: [".", '"'] },
      documentFormattingProvider: true,
    },
  }));
  documents.onDidChangeContent(changed);
  connection.onDidChangeWatchedFiles(changed);
  documents.onDidClose(({ document: { uri } }) => {
    void connection.sendDiagnostics({ uri, diagnostics: [] });
    changed();
  });
  connection.onHover(
    inDocument((document, { position }: lsp.HoverParams) => {
      const finding = findingAt(document, position);
      return finding ? { contents: markdownOf(finding), range: rangeIn(document, finding) } : null;
    }),
  );
  connection.onDefinition(
    inDocument((document, { position }: lsp.DefinitionParams) => {
      const span = findingAt(document, position)?.definition;
      return span ? locationOf(span) : null;
    }),
  );
  connection.onCompletion(
    inDocument((document, { position }: lsp.CompletionParams) => {
      const end = document.offsetAt(position);
      const { start, suggestions } = suggest(analysisOf(document), end);
      return suggestions.map(({ label, kind, code, about }) => ({
        label,
        kind: ITEM_KINDS[kind],
        documentation: markdownOf({ code, about }),
        textEdit: { range: rangeIn(document, { start, end }), newText: label },
      }));
    }),
  );
  connection.onDocumentFormatting(
    inDocument((document) => {
      const text = document.getText();
      try {
        const newText = format({ name: nameOf(document), text });
        return newText === text ? [] : [{ range: rangeIn(document, { start: 0, end: text.length }), newText }];
      } catch (error) {
        // Its diagnostics say why.
        if (error instanceof RuleError) return null;
        throw error;
      }
    }),
  );
  documents.listen(connection);
  connection.listen();
}
