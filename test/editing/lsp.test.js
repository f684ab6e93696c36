// Talks to the built command as an editor does.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test, vi } from "vitest";
import { createProtocolConnection } from "vscode-languageserver/node";
import { workspace } from "../support/command.js";

const TEXT = `import "refine"
import "./mine.rules"
attribute level: int on face
rule lift(by: real) {
  match { hook a<1,2,3> }
  replace { a<1,2,3>; a.position = a.position + (0, 0, by) }
}
program main(depth: int = 1) {
  let é = twice(depth) // 😀
  refine(é)
  set f.level = floor(area(f)) for faces f
}
`;

async function editor(text = TEXT, uri = undefined, ...options) {
  const { folder, start } = workspace({ "mine.rules": "// Doubles [it].\nfunction twice(x: int): int = 2 * x\n" });
  const { child } = start("lsp", "--stdio", ...options);
  const [connection, diagnostics] = [createProtocolConnection(child.stdout, child.stdin), new Map()];
  const uriOf = (name) => pathToFileURL(join(folder, name)).href;
  const textDocument = { uri: uri ?? uriOf("my file.rules") };
  connection.onNotification("textDocument/publishDiagnostics", (sent) => diagnostics.set(sent.uri, sent.diagnostics));
  connection.listen();
  const { capabilities } = await connection.sendRequest("initialize", {
    processId: null,
    rootUri: null,
    capabilities: {},
  });
  const open = (uri, own) =>
    connection.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId: "dipus", version: 1, text: own },
    });
  await open(textDocument.uri, text);
  /** The place of the ‸ in some of the text. */
  const positionOf = (marked) => {
    const lines = text.slice(0, text.indexOf(marked.replace("‸", "")) + marked.indexOf("‸")).split("\n");
    return { line: lines.length - 1, character: lines.at(-1).length };
  };
  return {
    ...{ child, connection, capabilities, uriOf, open, textDocument, positionOf },
    ask: (what, marked) =>
      connection.sendRequest(`textDocument/${what}`, {
        textDocument,
        position: marked && positionOf(marked),
        options: {},
      }),
    expectDiagnostics: (wanted) =>
      vi.waitFor(() => expect(diagnostics.get(textDocument.uri)).toMatchObject(wanted), { timeout: 20_000 }),
  };
}

test("diagnostics follow the text, and that of an open file which it imports", async () => {
  const { connection, child, capabilities, textDocument, positionOf, expectDiagnostics, open, uriOf } = await editor();
  expect(capabilities).toMatchObject({ hoverProvider: true, definitionProvider: true });
  await expectDiagnostics([]);
  const range = { start: positionOf("‸refine(é)"), end: positionOf("refine‸(é)") };
  const change = (version, text) =>
    connection.sendNotification("textDocument/didChange", {
      textDocument: { ...textDocument, version },
      contentChanges: [{ range, text }],
    });
  await change(2, "refime");
  await expectDiagnostics([
    { range, severity: 1, code: "unknownName", message: expect.stringMatching(/refime[^]*refine/) },
  ]);
  await change(3, "refine");
  await expectDiagnostics([]);
  await open(uriOf("mine.rules"), "function twice(x: int) = ");
  await expectDiagnostics([{ range: { start: { line: 0 } }, message: expect.stringContaining("mine.rules:1:26") }]);
  await connection.sendRequest("shutdown");
  await connection.sendNotification("exit");
  await vi.waitFor(() => expect(child.exitCode).toBe(0), { timeout: 20_000 });
});

test("hover explains declarations, variables, built-in names and keywords", async () => {
  const { ask } = await editor();
  const hover = async (marked) => (await ask("hover", marked))?.contents.value;
  expect(await hover("tw‸ice")).toBe("```dipus\nfunction twice(x: int): int\n```\n\nDoubles \\[it\\].");
  expect(await hover("refine(‸é)")).toContain("é: int");
  expect(await hover("area(‸f)")).toContain("f: face");
  expect(await hover("ar‸ea")).toContain("area(cell): real");
  expect(await hover("f.le‸vel")).toContain("attribute level: int on face");
  expect(await hover("ho‸ok")).toContain("The node that a match starts from");
  expect(await hover('"ref‸ine"')).toContain("Divides every triangle");
  expect(await hover("// ‸😀")).toBeUndefined();
});

test("definitions are found in the file, in an import and in the library", async () => {
  const { ask, uriOf, textDocument, positionOf } = await editor();
  expect(await ask("definition", "0, b‸y)")).toMatchObject({
    ...textDocument,
    range: { start: positionOf("‸by: real") },
  });
  expect(await ask("definition", "; ‸a.position")).toMatchObject({ range: { start: positionOf("hook ‸a") } });
  expect(await ask("definition", "tw‸ice")).toMatchObject({
    uri: uriOf("mine.rules"),
    range: { start: { line: 1, character: 9 } },
  });
  const { uri } = await ask("definition", "ref‸ine(é)");
  expect([uri.endsWith("/rules/refine.rules"), existsSync(new URL(uri))]).toEqual([true, true]);
  expect(await ask("definition", "ar‸ea")).toBeNull();
});

test("completion knows what fits, on lines that do not parse yet", async () => {
  const unfinished = "  apply \n  replace faces with \n  remove faces g where g.\n  report x = 1 + tw\n  spl\n";
  const { ask, expectDiagnostics } = await editor(TEXT.replace(/}\n$/, `${unfinished}}\n`));
  const labels = async (marked) => (await ask("completion", marked)).map(({ label }) => label);
  expect(await labels("apply ‸")).toEqual(["lift"]);
  expect(await labels("faces with ‸")).toEqual(["quarters", "eighths"]);
  expect(await labels("where g.‸")).toEqual(expect.arrayContaining(["level", "position"]));
  expect(await labels("where ‸g.")).toContain("g");
  expect(await labels("1 + tw‸")).toEqual(expect.arrayContaining(["twice", "depth", "é", "center"]));
  expect(await labels("1 + tw‸")).not.toContain("a");
  expect(await labels("  spl‸")).toEqual(expect.arrayContaining(["split", "refine"]));
  expect(await labels('import "re‸')).toContain("recombine");
  expect(await labels("// ‸😀")).toEqual([]);
  await expectDiagnostics(Array(2).fill({ code: "syntax" }));
  expect(await ask("formatting")).toBeNull();
});

test("formatting gives one edit", async () => {
  const { ask } = await editor("program   p{}");
  expect(await ask("formatting")).toEqual([
    { range: { start: { line: 0, character: 0 }, end: { line: 0, character: 13 } }, newText: "program p {}\n" },
  ]);
});

test("a document on a server is served, and so is an editor that gives its process", async () => {
  const text = "program main { refine(unknown) }";
  const { expectDiagnostics } = await editor(text, "file://server/share/a.rules", `--clientProcessId=${process.pid}`);
  await expectDiagnostics(
    expect.arrayContaining([expect.objectContaining({ message: expect.stringContaining("refine") })]),
  );
});
