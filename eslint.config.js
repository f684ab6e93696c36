import js from "@eslint/js";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import globals from "globals";
import typescript from "typescript-eslint";

// A folder of src/ imports only from those before it.
const LAYERS = [
  "base",
  "geometry",
  "mesh",
  "gmap",
  "brep",
  "rewrite",
  "meshing",
  "formats",
  "viewing",
  "files",
  "language",
  "editing",
  "jerboa",
  "inference",
  "api",
  "playground",
  "node",
  "lsp",
  "cli",
];
// The same holds for the folders of src/meshing/, which are the stages of its pipeline.
const STAGES = [
  "optimisation",
  "sheets",
  "topology",
  "features",
  "schemes",
  "decomposition",
  "intervals",
  "surface",
  "volume",
];
// Formats turn bytes into indexed meshes, and know nothing of darts.
const ALSO_BARRED = { formats: ["gmap", "rewrite", "meshing"] };

const FIXED_RUNS = {
  selector: 'Property[key.name="numRuns"][parent.type="ObjectExpression"]',
  message: "Take the number of runs from RUNS, through runs() or share() in test/support/seed.js.",
};

function importRule(barred, mayUseNode) {
  const patterns = barred.map((name) => ({
    regex: `^(\\.\\./)+${name}/`,
    message: "Imports run one way: see the layers in docs/architecture.md.",
  }));
  if (!mayUseNode) patterns.push({ regex: "^node:", message: "Only node/, lsp/ and cli/ may depend on Node." });
  return {
    "no-restricted-imports": ["error", { patterns }],
    "no-restricted-globals": ["error", ...(mayUseNode ? [] : ["process", "Buffer"])],
  };
}

export default typescript.config(
  { ignores: ["dist", "src/*/generated"] },
  js.configs.recommended,
  { files: ["**/*.{js,cjs}"], languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts"],
    extends: [typescript.configs.strict],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/resolver-next": [createNodeResolver({ extensionAlias: { ".js": [".ts"] } })],
    },
    rules: {
      "import-x/no-cycle": ["error", { ignoreExternal: true, includeTypes: true }],
      "no-restricted-syntax": [
        "error",
        {
          selector: "VariableDeclarator > ArrayPattern > Identifier:nth-child(2)[name=/^[A-Z][A-Z_]+$/]",
          message: "Declare one constant a line, with its reason.",
        },
        { selector: 'ReturnStatement > UnaryExpression[operator="void"]', message: "Write statements." },
      ],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "off",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
    },
  },
  ...LAYERS.map((layer, index) => ({
    files: [`src/${layer}/**/*.ts`],
    rules: importRule(
      [...LAYERS.slice(index + 1), ...(ALSO_BARRED[layer] ?? [])],
      ["node", "lsp", "cli"].includes(layer),
    ),
  })),
  ...STAGES.map((stage, index) => ({
    files: [`src/meshing/${stage}/**/*.ts`],
    rules: importRule([...STAGES.slice(index + 1), ...LAYERS.slice(LAYERS.indexOf("meshing") + 1)], false),
  })),
  {
    files: ["test/**/*.js"],
    ignores: ["test/support/seed.js"],
    rules: { "no-restricted-syntax": ["error", FIXED_RUNS] },
  },
  // Our own format holds the map itself.
  { files: ["src/formats/native/**/*.ts"], rules: importRule(LAYERS.slice(LAYERS.indexOf("formats") + 1), false) },
);
