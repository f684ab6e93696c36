// Starts `dipus lsp` for rule files.
const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const command = workspace.getConfiguration("dipus").get("command");
  // On Windows, npm installs a command as a script that only a shell can run.
  const shell = process.platform === "win32";
  const server = { command: shell ? `"${command}"` : command, args: ["lsp"], options: { shell } };
  client = new LanguageClient("dipus", "Dipus", server, {
    documentSelector: [{ language: "dipus" }],
    synchronize: { fileEvents: workspace.createFileSystemWatcher("**/*.rules") },
  });
  return client.start();
};

exports.deactivate = () => client?.stop();
